uniform float opacity;

varying vec3 color;

void main() {
    OUTPUT = vec4(color, opacity);
}
