// What content.py wrote, and what the user has chosen. Names and warnings enter the page only as text.

const ARRAYS = { u2: Uint16Array, u4: Uint32Array, f4: Float32Array, f8: Float64Array };
const DIGITS = 4;
const MORE_DIGITS = 9; // for the picked loop

const byId = (id) => document.getElementById(id);
const element = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function bytesOf(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

const unpacked = (_, value) => (value?.dtype ? new ARRAYS[value.dtype](bytesOf(value.base64).buffer) : value);
const content = JSON.parse(byId("content").textContent, unpacked);
const { points, shown, edges, loops, atoms, flat, slack } = content;
const { noun, families } = loops;
const everyLoop = Array.from(loops.weights.keys());

const state = {
  listed: everyLoop, // those that pass the filters, lightest first
  picked: null,
};

const colourOf = (loop) => content.colours[(families?.[loop] ?? loop) % content.colours.length];
const pointAt = (point) => Array.from(points.subarray(3 * point, 3 * point + 3));
const stepsOf = (loop) => loops.points.subarray(loops.start[loop], loops.start[loop + 1]);
const verticesOf = (loop) => Array.from(stepsOf(loop)).filter((point) => point < content.vertexCount);
const nameOf = (vertex) => (atoms?.elements[vertex] ?? "") + (content.names?.[vertex] ?? vertex);

// A few digits. An integer weight is exact, and below a billion a float keeps its whole part.
function brief(weight, digits = DIGITS) {
  if (content.whole || (weight >= 10 ** (digits - 1) && weight < 1e9)) return weight.toFixed(0);
  const tiny = weight > 0 && weight < 1e-4;
  return tiny ? weight.toExponential(digits - 1) : weight.toPrecision(digits);
}

const trimmed = (weight, digits) => brief(weight, digits).replace(/(\.\d*?[1-9])0+$|\.0+$/, "$1");

// A loop's weight is shown rounded up, so that a limit copied from it keeps the loop.
function shownWeight(loop, digits = DIGITS) {
  const weight = loops.weights[loop];
  const nearest = Number(brief(weight, digits));
  if (weight <= nearest * slack) return nearest;
  const lastPlace = 10 ** (Math.floor(Math.log10(weight)) + 1 - digits);
  return Number(brief(nearest + (weight < 1e9 ? Math.min(lastPlace, 1) : lastPlace), digits));
}

function describe(loop, digits = DIGITS) {
  const weight = trimmed(shownWeight(loop, digits), digits);
  const facts = [`weight ${weight}`, counted(loops.sizes[loop], "edge"), (loops.actions ?? loops.kinds)?.[loop]];
  const member = () => (loops.group === noun ? `${families[loop]}, ${loops.places[loop]}` : `${loops.places[loop]} in family ${families[loop]}`);
  const name = `${noun} ${families ? member() : loop}`;
  return `${name[0].toUpperCase()}${name.slice(1)}: ${facts.filter(Boolean).join(", ")}`;
}
