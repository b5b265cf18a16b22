// The side from which a picked loop is best seen, found by casting rays from it through the faces.
// A loop round a hole is seen from the front. One that girds a tube would look like a hole from there, so it is
// seen from the side.

const TILTS = [5, 20, 45, 70].map((degrees) => (degrees * Math.PI) / 180); // away from the loop's axis
const TURNS = 8; // round the axis, for each tilt
const MOST_RAYS = 12; // from the loop, in each direction
const CUT_WORTH = 0.45; // of a part that shows only through a cut, against one that shows anyway

// For each origin, the signed distances at which the line through it along `back` meets a face.
function crossings(origins, back) {
  const axes = axesOf({ up: upright([0.3, 0.5, 0.8], back), back }); // askew, so that rays miss a grid's edges
  const [U, V, W] = axes.map(([x, y, z]) => {
    const along = new Float64Array(X.length);
    for (let i = 0; i < along.length; i++) along[i] = x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2];
    return along;
  });
  const [us, vs, ws] = axes.map((axis) => origins.map((origin) => dot(origin, axis)));
  const [{ triangles }, found] = [content, origins.map(() => [])];
  const [leftmost, rightmost] = [Math.min(...us), Math.max(...us)];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at], b = triangles[at + 1], c = triangles[at + 2];
    const left = Math.min(U[a], U[b], U[c]), right = Math.max(U[a], U[b], U[c]);
    if (right < leftmost || left > rightmost) continue;
    for (let ray = 0; ray < us.length; ray++) {
      const u = us[ray], v = vs[ray];
      if (u < left || u > right) continue;
      const p = (U[b] - u) * (V[c] - v) - (U[c] - u) * (V[b] - v);
      const q = (U[c] - u) * (V[a] - v) - (U[a] - u) * (V[c] - v);
      const r = (U[a] - u) * (V[b] - v) - (U[b] - u) * (V[a] - v);
      if (p * q > 0 && q * r > 0) found[ray].push((p * W[a] + q * W[b] + r * W[c]) / (p + q + r) - ws[ray]);
    }
  }
  return found;
}

function directionsAround(axis) {
  const [right, up] = axesOf({ up: upright(camera.home.back, axis), back: axis });
  const round = Array.from({ length: TURNS }, (_, i) => (2 * Math.PI * i) / TURNS);
  const aside = round.map((angle) => plus(up.map((value) => value * Math.cos(angle)), right, Math.sin(angle)));
  return TILTS.flatMap((tilt) => aside.map((way) => unit(plus(axis, way, Math.tan(tilt)))));
}

// For each direction: the shares of the loop that show without a cut and with one, and whether its centre is enclosed.
function sightsOf({ centre, spokes, radius }, axis) {
  const stride = Math.ceil(spokes.length / MOST_RAYS);
  const sample = spokes.filter((_, i) => i % stride === 0);
  const origins = [centre, ...sample.map((spoke) => plus(centre, spoke))];
  return directionsAround(axis).flatMap((line) => {
    const found = crossings(origins, line);
    return [1, -1].map((sign) => {
      const back = line.map((value) => sign * value);
      const [fromCentre, ...ahead] = found.map((hits) => hits.map((hit) => sign * hit).filter((hit) => hit > radius / 100));
      const toCut = (i) => CUT_DEPTH * radius - dot(sample[i], back);
      const share = (clear) => ahead.filter(clear).length / ahead.length;
      const [plain, opened] = [share((hits) => !hits.length), share((hits, i) => hits.every((hit) => hit > toCut(i)))];
      return { back, plain, opened, enclosed: fromCentre.length % 2 === 1 };
    });
  });
}

// The direction towards the eye, and whether the surface in front must be cut away.
function sightOf(loop) {
  if (flat) return { back: camera.home.back, cut: false };
  const ball = ballAround(loop);
  const area = ball.spokes.reduce((sum, spoke, at) => plus(sum, cross(ball.spokes.at(at - 1), spoke)), [0, 0, 0]);
  const outward = unit(plus(ball.centre, camera.home.back, ball.radius), camera.home.back);
  const axis = unit(area, outward);
  if (!surface) return { back: unit(plus(outward, axis, dot(axis, outward) < 0 ? -4 : 4)), cut: false };

  const sights = sightsOf(ball, axis);
  const girds = sights.filter((sight) => sight.enclosed).length > 0.75 * sights.length;
  const worth = ({ back, plain, opened }) => {
    const facing = dot(back, axis) ** 2;
    const shows = 0.01 + Math.max(plain, CUT_WORTH * opened);
    return shows * (girds ? 1 - facing : facing) ** 2 * (10 + dot(back, outward) + dot(back, camera.home.back));
  };
  const { back, plain, opened } = least(sights, (sight) => -worth(sight), Infinity);
  return { back, cut: plain < CUT_WORTH * opened };
}
