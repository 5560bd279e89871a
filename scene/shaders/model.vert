// A game's own model, in the forest's light.
#include "place.glsl"
attribute vec4 p3d_Vertex;
attribute vec3 p3d_Normal;
attribute vec4 p3d_Color;
attribute vec2 p3d_MultiTexCoord0;
uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_TextureMatrix;
uniform vec4 p3d_ColorScale;
uniform struct p3d_MaterialParameters {
    vec4 diffuse;
    vec4 baseColor;
} p3d_Material;
#ifdef CASTING
uniform mat4 p3d_ModelMatrix;
uniform mat4 parent_to_forest;  // the sun's scene is the model alone, so its parent is the world
#else
uniform mat4 trans_model_to_forest;
#endif
varying vec3 normal;
varying vec2 uv;
varying vec4 tint;

void main() {
    uv = (p3d_TextureMatrix * vec4(p3d_MultiTexCoord0, 0.0, 1.0)).xy;
    tint = p3d_Color * p3d_ColorScale * (p3d_Material.baseColor.rgb == vec3(0.0) ? p3d_Material.diffuse : p3d_Material.baseColor);
#ifdef CASTING
    normal = p3d_Normal;
    position = (parent_to_forest * (p3d_ModelMatrix * p3d_Vertex)).xyz;
    haze = vec4(0.0);
    gl_Position = vec4(sun_space(position) * vec3(MODEL_ZOOM, MODEL_ZOOM, 1.0), 1.0);
#else
    // The cofactor matrix keeps normals right under an uneven scale.
    mat3 m = mat3(trans_model_to_forest);
    normal = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * p3d_Normal * sign(dot(m[0], cross(m[1], m[2])));
    position = (trans_model_to_forest * p3d_Vertex).xyz;
    haze = vec4(0.0);
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
#endif
}
