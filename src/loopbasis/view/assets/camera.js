// A parallel projection. A view has a centre, the directions towards the eye and up, and a radius, which
// is the length that half of the picture's shorter side shows. The input lies in a box of side 1.

const FLIGHT_MILLISECONDS = 600;
const LEAST_RADIUS = content.triangles ? 1e-6 : 1e-12;

const plot = byId("plot");
const plus = (a, b, scale = 1) => a.map((value, i) => value + scale * b[i]);
const minus = (a, b) => plus(a, b, -1);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => a.map((_, i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a, otherwise) => (Math.hypot(...a) > 1e-30 ? a.map((v) => v / Math.hypot(...a)) : otherwise);
const upright = (up, back) => unit(plus(up, back, -dot(up, back)), unit(cross(back, [1, 0, 0]), [0, 1, 0]));
const axesOf = ({ up, back }) => [cross(up, back), up, back];

const camera = { view: null, home: null, flight: 0, flying: false, width: 1, height: 1 };
const pixelsPerUnit = () => Math.min(camera.width, camera.height) / 2 / camera.view.radius;

// Each point in pixels: from the left, from the top, and towards the eye from the view's centre.
const [X, Y, Z] = [0, 1, 2].map(() => new Float64Array(points.length / 3));

function project() {
  const [right, up, back] = axesOf(camera.view);
  const [scale, [cx, cy, cz]] = [pixelsPerUnit(), camera.view.centre];
  for (let i = 0; i < X.length; i++) {
    const x = scale * (points[3 * i] - cx);
    const y = scale * (points[3 * i + 1] - cy);
    const z = scale * (points[3 * i + 2] - cz);
    X[i] = camera.width / 2 + x * right[0] + y * right[1] + z * right[2];
    Y[i] = camera.height / 2 - (x * up[0] + y * up[1] + z * up[2]);
    Z[i] = x * back[0] + y * back[1] + z * back[2];
  }
}

const onScreen = (point) => X[point] >= 0 && X[point] <= camera.width && Y[point] >= 0 && Y[point] <= camera.height;

// All of the input, with margins for the names and the buttons.
function homeView() {
  const back = unit(content.eye);
  const up = upright(Math.abs(back[2]) > 0.99 ? [0, 1, 0] : [0, 0, 1], back);
  let [centre, scale] = [[0, 0, 0], Infinity];
  const margins = [edges ? 64 : 30, edges ? 58 : 44];
  axesOf({ up, back }).slice(0, 2).forEach((axis, i) => {
    let [low, high] = shown.length ? [Infinity, -Infinity] : [0, 0];
    const reach = (point) => {
      const along = points[3 * point] * axis[0] + points[3 * point + 1] * axis[1] + points[3 * point + 2] * axis[2];
      low = Math.min(low, along);
      high = Math.max(high, along);
    };
    shown.forEach(reach);
    for (let bend = content.vertexCount; bend < X.length; bend++) reach(bend);
    const room = [camera.width, camera.height][i];
    centre = plus(centre, axis, (low + high) / 2);
    scale = Math.min(scale, Math.max(room - 2 * margins[i], room / 2) / Math.max(high - low, 0.1));
  });
  return { centre, back, up, radius: Math.min(camera.width, camera.height) / 2 / scale };
}

function ballAround(loop) {
  const corners = Array.from(stepsOf(loop), pointAt);
  const [low, high] = [Math.min, Math.max].map((best) => corners.reduce((a, b) => a.map((v, i) => best(v, b[i]))));
  const centre = plus(low, minus(high, low), 0.5);
  const spokes = corners.map((corner) => minus(corner, centre));
  return { centre, spokes, radius: spokes.reduce((most, spoke) => Math.max(most, Math.hypot(...spoke)), 0) };
}

function viewOf(loop, back) {
  const { home } = camera;
  const { centre, spokes, radius: own } = ballAround(loop);
  // On a mesh, a loop of few edges needs more of the faces around it to be understood.
  const margin = flat ? 1.8 : edges ? 3 : 3 + 18 / spokes.length;
  const radius = Math.max(margin * (own || home.radius / 100), LEAST_RADIUS);
  const large = radius > (edges && shown.length <= MOST_NAMED ? 0.25 : 0.7) * home.radius;
  const place = large ? home : { centre, radius };
  return { ...place, back, up: upright(home.up, back) };
}

// The radius changes geometrically, and the centre keeps pace, so that a tiny target stays in sight.
function between(from, to, share) {
  const hop = Math.hypot(...minus(to.centre, from.centre));
  const direct = from.radius * (to.radius / from.radius) ** share;
  const gap = to.radius - from.radius;
  const moved = Math.abs(gap) > Math.max(hop / 2, 1e-6 * to.radius) ? (direct - from.radius) / gap : share;
  const mix = (a, b) => unit(plus(a, minus(b, a), share), b);
  const back = mix(from.back, to.back);
  return {
    centre: plus(from.centre, minus(to.centre, from.centre), moved),
    radius: direct + hop * moved * (1 - moved),
    back,
    up: upright(mix(from.up, to.up), back),
  };
}

async function flyTo(target) {
  const [mine, from, began] = [++camera.flight, camera.view, performance.now()];
  const still = target === from || matchMedia("(prefers-reduced-motion: reduce)").matches;
  while (mine === camera.flight) {
    const time = still ? 1 : (performance.now() - began) / FLIGHT_MILLISECONDS;
    camera.flying = time < 1;
    camera.view = camera.flying ? between(from, target, time * time * (3 - 2 * time)) : target;
    redraw({ moving: camera.flying });
    if (!camera.flying) return;
    await new Promise(requestAnimationFrame);
  }
}

// A move by hand ends any flight.
function move(changes) {
  camera.flight++;
  camera.flying = false;
  camera.view = { ...camera.view, ...changes };
  redraw({ moving: true });
}

function pan(dx, dy) {
  const [[right, up], scale] = [axesOf(camera.view), pixelsPerUnit()];
  move({ centre: plus(plus(camera.view.centre, right, -dx / scale), up, dy / scale) });
}

function turn(dx, dy) {
  const [[right, up, back], rate] = [axesOf(camera.view), 3 / Math.min(camera.width, camera.height)];
  const turned = unit(plus(plus(back, right, -dx * rate), up, dy * rate));
  move({ back: turned, up: upright(up, turned) });
}

// What is at (x, y) stays there. If that is the surface, later turns go round it.
function zoom(factor, x = camera.width / 2, y = camera.height / 2) {
  const [dx, dy] = [x - camera.width / 2, y - camera.height / 2];
  const { centre, back, radius } = camera.view;
  const wanted = clamp(radius / factor, LEAST_RADIUS, 4 * camera.home.radius);
  const depth = state.picked === null && wanted < radius ? surface?.depthAt(x, y) : undefined;
  const ahead = Number.isFinite(depth) ? (depth - dot(centre, back)) * (1 - wanted / radius) : 0;
  pan(-dx, -dy);
  move({ radius: wanted, centre: plus(camera.view.centre, back, ahead) });
  pan(dx, dy);
}
