"""What `Forest.light` does to a game's models, and when it lets go of them."""

import panda3d.core as p3d

from lsystem.scene.panda.display import load_of_other_passes
from tests.scene.forest.helpers import STILL, sheet

MEADOW = f"species: post.yaml\ntrees: 0\nterrain: {{height: 0}}\ntime: 9\nquality: low\n{STILL}"


def roof(parent):
    model = sheet(lambda x, y: 3, reach=1.5, cells=1)
    model.reparent_to(parent)
    return model


def test_models_that_the_game_drops_are_freed_and_those_that_it_keeps_cast_again(forest, game):
    wood = forest(MEADOW)
    game.attach(wood)
    shots, pooled = [roof(game.root) for _ in range(20)], game.root.attach_new_node("pooled")
    arrays = [shot.node().get_geom(0).get_vertex_data() for shot in shots]
    for model in (*shots, *shots, roof(pooled)):
        wood.light(model)
    del model
    game.step()
    assert load_of_other_passes(game.screen.output)["model-shadows"].draw_calls == 21
    while shots:
        shots.pop().remove_node()
    pooled.detach_node()
    for _ in range(3):
        game.step()
    assert not load_of_other_passes(game.screen.output)
    assert {array.get_ref_count() for array in arrays} == {1}
    pooled.reparent_to(game.root)
    wood.set(quality="medium")
    assert load_of_other_passes(game.screen.output)["model-shadows"].draw_calls == 1
    wood.detach()
    assert pooled.get_child(0).get_state().is_empty()


def test_lighting_the_whole_scene_is_as_lighting_its_model(forest, game):
    game.look((0, -12, 9), (0, 0, 1))
    wood, model, pictures = forest(MEADOW), roof(game.root), []
    for lit in (model, game.root):
        game.attach(wood)
        wood.light(lit)
        pictures.append(game.picture())
        wood.detach()
    assert abs(pictures[0] - pictures[1]).max() <= 2


def test_a_lit_model_keeps_its_shader_inputs_and_is_animated_by_panda3d(forest, game):
    skinning = p3d.ShaderAttrib.F_hardware_skinning
    game.root.set_attrib(p3d.ShaderAttrib.make().set_flag(skinning, True))  # as simplepbr does
    wood, model = forest(MEADOW), roof(game.root)
    model.set_shader_input("glow", 1.0)
    game.attach(wood)
    wood.light(model)
    attrib = model.get_net_state().get_attrib(p3d.ShaderAttrib)
    assert attrib.has_shader_input("glow") and not attrib.get_flag(skinning)
