// A tree in someone else's scene: our motion, under their lights as the fixed-function pipeline has them.
#include "motion.glsl"

attribute vec3 p3d_Normal;
attribute vec4 p3d_Color;
attribute vec2 p3d_MultiTexCoord0;

uniform mat4 p3d_ModelMatrix;
uniform mat4 p3d_ViewMatrix;
uniform mat4 p3d_ViewMatrixInverse;
uniform mat4 p3d_ProjectionMatrix;
uniform mat3 p3d_NormalMatrix;
uniform vec4 p3d_ColorScale;
uniform float osg_FrameTime;
uniform struct p3d_LightModelParameters {
    vec4 ambient;
} p3d_LightModel;
uniform struct p3d_LightSourceParameters {
    vec4 color;
    vec4 position;
    vec3 attenuation;
    vec3 spotDirection;
    float spotExponent;
    float spotCosCutoff;
} p3d_LightSource[8];

uniform vec4 lindenwood_wind;
uniform mat4 lindenwood_z_up;  // from the game's coordinate system

varying vec2 uv;
varying vec4 tint;
varying float depth;

vec3 light_at(vec3 point, vec3 normal) {
    vec3 total = p3d_LightModel.ambient.rgb;
    for (int i = 0; i < 8; ++i) {
        vec4 place = p3d_LightSource[i].position;
        vec3 toward = place.xyz - point * place.w;
        float away = max(length(toward), 1e-6);
        toward /= away;
        float share = max(dot(normal, toward), 0.0);
        if (place.w > 0.0) share /= max(dot(p3d_LightSource[i].attenuation, vec3(1.0, away, away * away)), 1e-6);
        if (p3d_LightSource[i].spotCosCutoff > 0.0) {
            float aim = max(dot(-toward, normalize(p3d_LightSource[i].spotDirection)), 1e-6);
            share *= aim < p3d_LightSource[i].spotCosCutoff ? 0.0 : pow(aim, p3d_LightSource[i].spotExponent);
        }
        total += p3d_LightSource[i].color.rgb * share;
    }
    return total;
}

void main() {
    mat4 camera = lindenwood_z_up * p3d_ViewMatrixInverse;
    vec3 moved = moved_vertex(lindenwood_z_up * p3d_ModelMatrix, normalize(camera[0].xyz),
                              normalize(camera[1].xyz), lindenwood_wind, osg_FrameTime, 1.0);
    vec4 seen = p3d_ViewMatrix * (vec4(moved, 1.0) * lindenwood_z_up);
    gl_Position = p3d_ProjectionMatrix * seen;
    vec3 normal = p3d_NormalMatrix * p3d_Normal;  // a model's may be zero, which normalize leaves undefined
    vec3 light = light_at(seen.xyz, normal / max(length(normal), 1e-12));
    tint = min(vec4(light, 1.0) * p3d_Color * p3d_ColorScale, 1.0);
    uv = p3d_MultiTexCoord0;
    depth = -seen.z;
}
