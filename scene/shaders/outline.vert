// Unlit lines in their vertices' colors.
attribute vec4 p3d_Vertex;
attribute vec4 p3d_Color;

uniform mat4 p3d_ModelViewProjectionMatrix;

varying vec3 color;

void main() {
    color = p3d_Color.rgb;
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
}
