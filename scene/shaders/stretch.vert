// A card that fills the display region, for a scene that was drawn at a lower resolution.
attribute vec4 p3d_Vertex;  // in clip space

varying vec2 uv;

void main() {
    uv = p3d_Vertex.xy * 0.5 + 0.5;
    gl_Position = vec4(p3d_Vertex.xy, 0.0, 1.0);
}
