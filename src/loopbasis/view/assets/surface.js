// A mesh's faces, in WebGL. It is drawn off the screen twice: shaded, and as depths that tell what it hides.

const DEPTH_CELL = 2; // pixels
const [CUT_DEPTH, CUT_WIDTH] = [1.1, 18]; // times the radius of the picked loop

const VERTEX_SHADER = `#version 300 es
in vec3 point;
uniform vec3 centre;
uniform mat3 axes;
uniform vec2 scale;
out vec3 seen;
out float depth;
void main() {
  seen = (point - centre) * axes;
  depth = dot(point, axes[2]);
  gl_Position = vec4(seen.xy * scale, -depth, 1);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 seen;
in float depth;
uniform vec4 shaft; // all that is in front of this ball, and near its line of sight, is cut away
uniform float opacity, radius;
uniform bool asDepth;
out vec4 colour;
void main() {
  vec3 normal = normalize(cross(dFdx(seen / radius), dFdy(seen / radius)));
  vec3 beside = seen - shaft.xyz;
  float spared = max(shaft.w - beside.z, length(beside.xy) - ${CUT_WIDTH}. * shaft.w); // the distance from the cut
  float perPixel = fwidth(spared);
  if (shaft.w > 0. && spared < 0.) discard;
  if (asDepth) {
    uint bits = uint((depth + 1.) * 8388607.);
    colour = vec4(uvec3(bits >> 16, bits >> 8, bits) & 255u, 255) / 255.;
    return;
  }
  float light = .45 * abs(normal.z) + .55 * max(dot(normal, vec3(-.42, .52, .74)), 0.);
  float far = smoothstep(.6, -1.4, seen.z / radius);
  vec3 shade = mix(vec3(.47, .51, .58), vec3(.95, .96, .97), light) * (1. - .13 * far);
  if (shaft.w > 0. && spared < 2. * perPixel) shade = vec3(.2, .23, .3);
  colour = vec4(shade, 1) * opacity;
}`;

function linked(gl) {
  const program = gl.createProgram();
  for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.bindAttribLocation(program, 0, "point");
  gl.linkProgram(program);
  return program;
}

class Surface {
  depths = new Uint8Array();
  columns = 0;
  rows = 0;

  // Null if there are no faces, or the browser has no WebGL 2.
  static create() {
    const gl = content.triangles && element("canvas").getContext("webgl2", { preserveDrawingBuffer: true });
    return gl ? new Surface(gl) : null;
  }

  constructor(gl) {
    this.gl = gl;
    this.upload();
    gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    gl.canvas.addEventListener("webglcontextrestored", () => {
      this.upload();
      redraw();
    });
  }

  upload() {
    const { gl } = this;
    this.drawn = null;
    this.program = linked(gl);
    gl.useProgram(this.program);
    for (const [target, values] of [[gl.ARRAY_BUFFER, points], [gl.ELEMENT_ARRAY_BUFFER, content.triangles]]) {
      gl.bindBuffer(target, gl.createBuffer());
      gl.bufferData(target, values, gl.STATIC_DRAW);
    }
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.frame = gl.createFramebuffer();
    this.buffers = [gl.createRenderbuffer(), gl.createRenderbuffer()];
  }

  // The shaded picture, as a canvas. What is in front of `ball` is cut away, unless that is null.
  render(ball, opacity) {
    const { gl } = this;
    const { view, width, height } = camera;
    const wanted = JSON.stringify([view, width, height, devicePixelRatio, ball?.centre, ball?.radius, opacity]);
    if (wanted === this.drawn) return gl.canvas;
    this.drawn = wanted;

    const [axes, scale] = [axesOf(view), 2 * pixelsPerUnit()];
    const shaft = ball ? [...axes.map((axis) => dot(minus(ball.centre, view.centre), axis)), CUT_DEPTH * ball.radius] : [0, 0, 0, 0];
    gl.uniform3fv(this.uniform("centre"), view.centre);
    gl.uniformMatrix3fv(this.uniform("axes"), false, axes.flat());
    gl.uniform2f(this.uniform("scale"), scale / width, scale / height);
    gl.uniform4fv(this.uniform("shaft"), shaft);
    gl.uniform1f(this.uniform("radius"), view.radius);
    gl.uniform1f(this.uniform("opacity"), opacity < 1 ? 0.6 * opacity : 1); // a ray meets several layers
    this.readDepths();
    const { width: across, height: down } = byId("picture");
    if (gl.canvas.width !== across || gl.canvas.height !== down) Object.assign(gl.canvas, { width: across, height: down });
    this.pass(null, gl.drawingBufferWidth, gl.drawingBufferHeight, opacity === 1);
    return gl.canvas;
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  pass(frame, width, height, opaque) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    gl.viewport(0, 0, width, height);
    gl.uniform1i(this.uniform("asDepth"), frame ? 1 : 0);
    gl.enable(opaque ? gl.DEPTH_TEST : gl.BLEND);
    gl.disable(opaque ? gl.BLEND : gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const { triangles } = content;
    gl.drawElements(gl.TRIANGLES, triangles.length, triangles.BYTES_PER_ELEMENT === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT, 0);
  }

  readDepths() {
    const { gl } = this;
    [this.columns, this.rows] = [camera.width, camera.height].map((pixels) => Math.ceil(pixels / DEPTH_CELL));
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.frame);
    [[gl.RGBA8, gl.COLOR_ATTACHMENT0], [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT]].forEach(([format, role], i) => {
      gl.bindRenderbuffer(gl.RENDERBUFFER, this.buffers[i]);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, this.columns, this.rows);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, role, gl.RENDERBUFFER, this.buffers[i]);
    });
    this.pass(this.frame, this.columns, this.rows, true);
    this.depths = new Uint8Array(4 * this.columns * this.rows);
    gl.readPixels(0, 0, this.columns, this.rows, gl.RGBA, gl.UNSIGNED_BYTE, this.depths);
  }

  // How far towards the eye from the origin the surface is at this pixel. -Infinity if there is none.
  depthAt(x, y) {
    const column = Math.floor((x / camera.width) * this.columns);
    const row = Math.floor((1 - y / camera.height) * this.rows);
    const [bytes, at] = [this.depths, 4 * (row * this.columns + column)];
    if (column < 0 || column >= this.columns || !bytes[at + 3]) return -Infinity;
    return ((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) / 8388607 - 1;
  }

  // A point on the surface is level with some cell around it, however steep the surface is there.
  hides(point) {
    const { centre, back } = camera.view;
    const depth = dot(centre, back) + (Z[point] + 2 * DEPTH_CELL) / pixelsPerUnit() + 3e-7;
    for (let cell = 0; cell < 9; cell++) {
      const [x, y] = [X[point] + DEPTH_CELL * ((cell % 3) - 1), Y[point] + DEPTH_CELL * (Math.floor(cell / 3) - 1)];
      if (this.depthAt(x, y) <= depth) return false;
    }
    return true;
  }
}

const surface = Surface.create();
