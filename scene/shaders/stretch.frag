uniform sampler2D p3d_Texture0;

varying vec2 uv;

void main() {
    OUTPUT = vec4(texture2D(p3d_Texture0, uv).rgb, 1.0);
}
