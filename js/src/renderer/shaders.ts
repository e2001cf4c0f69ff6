/** The vertex shader sums the harmonics, so a new frame uploads only its coefficients. */

export const TEXTURE_WIDTH = 1024;

export const VERTEX = /* glsl */ `
precision highp float;
precision highp int;
uniform highp sampler2D polar;
uniform highp sampler2D waves;
uniform int slotsPerRing;
uniform vec2 canvasSize;
uniform mat3 cameras[2];
in vec3 position; // ring, theta, phi
in vec4 placement; // x, y, pixels per unit, opacity
// First slot; lowest and highest rank, or -1 and the rings of a summed grid; camera + 2 (ramp + 1).
in vec4 source;
out vec2 value;
out vec3 facing;
out float opacity;
flat out int ramp;

vec4 entry(highp sampler2D table, int index) {
  return texelFetch(table, ivec2(index % ${TEXTURE_WIDTH}, index / ${TEXTURE_WIDTH}), 0);
}

void main() {
  int ring = int(position.x) * slotsPerRing;
  int first = int(source.x), lowest = int(source.y), highest = int(source.z);
  vec2 turn = vec2(cos(position.z), sin(position.z)), wave = vec2(1.0, 0.0);
  // Near the poles, some graphics cards get the sine wrong by more than its size.
  float c = cos(position.y), s = max(sin(position.y), 1e-4);
  vec2 f = vec2(0.0), alongTheta = vec2(0.0), alongPhi = vec2(0.0);
  if (lowest < 0) {
    int sector = int(position.z / 3.14159265 * source.z + 0.5);
    int slot = first + 2 * (2 * highest * int(position.x) + sector);
    vec4 sums = entry(waves, slot);
    f = sums.xy;
    alongTheta = sums.zw;
    alongPhi = entry(waves, slot + 1).xy / s;
    highest = -1;
  }
  for (int m = 0; m <= highest; m++) {
    vec4 sum = vec4(0.0), slope = vec4(0.0);
    for (int j = max(m, lowest); j <= highest; j++) {
      int slot = j * (j + 1) / 2 + m;
      vec2 p = entry(polar, ring + slot).xy;
      vec4 ab = entry(waves, first + slot);
      sum += p.x * ab;
      slope += p.y * ab;
    }
    f += sum.xy * wave.x + sum.zw * wave.y;
    alongTheta += slope.xy * wave.x + slope.zw * wave.y;
    alongPhi += float(m) / s * (sum.zw * wave.x - sum.xy * wave.y);
    wave = vec2(wave.x * turn.x - wave.y * turn.y, wave.x * turn.y + wave.y * turn.x);
  }
  vec3 outward = vec3(s * turn, c), south = vec3(c * turn, -s), east = vec3(-turn.y, turn.x, 0.0);
  float radius = length(f);
  vec2 phase = f / max(radius, 1e-20);
  vec3 normal = (radius + 1e-12) * outward - dot(phase, alongTheta) * south - dot(phase, alongPhi) * east;
  ramp = int(source.w) / 2 - 1;
  if (ramp >= 0) { radius = 1.0; normal = outward; }
  mat3 camera = int(source.w) % 2 == 1 ? cameras[1] : cameras[0];
  vec3 point = camera * outward * radius * placement.z;
  vec2 pixel = placement.xy + vec2(point.x, -point.y);
  gl_Position = vec4((2.0 * pixel / canvasSize - 1.0) * vec2(1.0, -1.0), -point.z / (abs(point.z) + 500.0), 1.0);
  value = f;
  facing = camera * normalize(normal);
  opacity = placement.w;
}`;

// The phase is taken for each pixel, which keeps a change of sign crisp.
export const FRAGMENT = /* glsl */ `
precision highp float;
precision highp int;
uniform sampler2D wheel;
uniform float wheelOffset;
uniform vec3 light;
uniform vec4 shading; // ambient, diffuse, specular, shininess
uniform vec3 ramps[6];
uniform float beadShading;
flat in int ramp;
in vec2 value;
in vec3 facing;
in float opacity;
out vec4 colour;

void main() {
  float phase = atan(value.y, value.x + 1e-30);
  vec3 hue = textureLod(wheel, vec2(phase / 6.2831853 + wheelOffset, 0.5), 0.0).rgb;
  vec3 n = normalize(facing);
  float gloss = pow(max(dot(n, normalize(light + vec3(0.0, 0.0, 1.0))), 1e-6), shading.w);
  float brightness = shading.x + shading.y * max(dot(n, light), 0.0);
  if (ramp >= 0) {
    hue = mix(ramps[3 * ramp + 1], ramps[3 * ramp + (value.x < 0.0 ? 0 : 2)], min(abs(value.x), 1.0));
    brightness = mix(1.0, brightness, beadShading);
    gloss *= beadShading;
  }
  vec3 lit = hue * brightness + shading.z * gloss;
  colour = vec4(min(lit, 1.0), 1.0) * opacity;
}`;
