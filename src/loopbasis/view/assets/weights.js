// The histogram of the weights, and the filters by weight and by kind.

const BARS = 48;
const LEAST_GAP = 1.3; // the ratio of two neighbouring weights that is worth pointing out
const TIED = 1 + 1e-8; // float weights that are closer differ by rounding alone

const { weights } = loops;
const [lightest, heaviest] = [weights[0] ?? 0, weights.at(-1) ?? 0];

// Maps weights to shares of the chart's width, and back. On a logarithmic axis, zeros have the first bar.
const axis = (() => {
  const positive = weights.find((weight) => weight > 0) ?? 1;
  const byOnes = content.whole && heaviest - lightest < BARS;
  const logarithmic = !byOnes && heaviest > 8 * positive;
  const [to, from] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const bars = byOnes ? heaviest - lightest + 5 : BARS;
  let [low, high] = [to(logarithmic ? positive : lightest), to(heaviest)];
  const spread = heaviest > lightest * TIED ? high - low : high || 1;
  const margin = byOnes ? 2.5 : spread / 30;
  [low, high] = [low - margin * (logarithmic && !lightest ? 3 : 1), high + margin];
  return {
    bars,
    byOnes,
    logarithmic,
    share: (weight) => clamp((to(Math.max(weight, 0)) - low) / (high - low), 0, 1),
    weight: (share) => Math.max(from(low + share * (high - low)), 0),
  };
})();

const barOf = (weight) => Math.min(Math.floor(axis.share(weight) * axis.bars), axis.bars - 1);

function tally(which) {
  const counts = Array(axis.bars).fill(0);
  for (const loop of which) counts[barOf(weights[loop])]++;
  return counts;
}

// The number with the fewest digits that is near `wanted` and clearly between `low` and `high`.
function roundest(wanted, low, high) {
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(wanted.toPrecision(digits));
    if (rounded > low * TIED && rounded * TIED < high) return rounded;
  }
  return wanted;
}

function ticks() {
  const [low, high] = [axis.weight(0.02), axis.weight(0.98)];
  const multiples = (first, past, factors) => {
    const powers = Array.from({ length: past - first }, (_, i) => first + i);
    return powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  };
  if (axis.logarithmic) {
    const [first, past] = [Math.floor(Math.log10(low || Number.MIN_VALUE)), Math.ceil(Math.log10(high))];
    const marks = multiples(first, past, high / low < 300 ? [1, 2, 5] : [1]).filter((mark) => mark >= low && mark <= high);
    return marks.filter((_, i) => i % Math.ceil(marks.length / 8) === 0);
  }
  const least = Math.max((high - low) / (high > 1e5 || high - low < high / 1e3 ? 3 : 7), content.whole ? 1 : Number.MIN_VALUE);
  const power = Math.floor(Math.log10(least));
  const step = multiples(power, power + 2, [1, 2, 5]).find((size) => size >= least);
  const marks = Array.from({ length: 8 }, (_, i) => Number(((Math.ceil(low / step) + i) * step).toPrecision(15)));
  return marks.filter((mark) => mark <= high);
}

// The neighbouring weights with the greatest ratio, if that is large. The lightest twentieth is passed over,
// as the lightest few of any sample lie far apart.
function widestGap() {
  const ratio = (loop) => (weights[loop - 1] > 0 ? weights[loop] / weights[loop - 1] : 0);
  const wide = everyLoop.filter((loop) => ratio(loop) > LEAST_GAP && loop >= weights.length / 20);
  const above = least(wide, (loop) => -ratio(loop), 0);
  if (above === null) return null;
  const [low, high] = [weights[above - 1], weights[above]];
  if (content.whole && high - low === 1) return null;
  return { low, high, limit: roundest(Math.sqrt(low) * Math.sqrt(high), low, high) };
}

function buildChart() {
  const counts = tally(everyLoop);
  const tallest = Math.max(...counts);
  counts.forEach((count, i) => {
    const bar = byId("bars").appendChild(element("div"));
    bar.style.height = count ? `${Math.max(100 * Math.sqrt(count / tallest), 6)}%` : 0; // so that one cycle shows
    bar.dataset.count = count;
    bar.title = `${counted(count, noun)} near weight ${trimmed(axis.weight((i + 0.5) / axis.bars))}`;
  });
  for (const mark of ticks()) {
    const text = mark && (mark < 1e-4 || mark >= 1e7) ? mark.toExponential() : String(mark);
    byId("axis").appendChild(element("span", text)).style.left = `${100 * axis.share(mark)}%`;
  }

  const gap = widestGap();
  if (gap) {
    const title = `No ${noun} weighs between ${trimmed(gap.low)} and ${trimmed(gap.high)}`;
    Object.assign(byId("gap"), { hidden: false, textContent: "Up to widest gap", title, onclick: () => setRange("", gap.limit) });
  }
  for (const kind of [...new Set(kinds)].sort()) {
    const box = Object.assign(element("input"), { type: "checkbox", checked: true, value: kind, onchange: filter });
    const count = kinds.filter((other) => other === kind).length;
    byId("kinds").appendChild(element("label")).append(box, `${kind} (${count})`);
  }
  byId("kinds").hidden = !kinds;
  byId("weights").hidden = weights.length < 2;
  byId("least").oninput = byId("most").oninput = filter;
  byId("clear").onclick = () => {
    for (const box of kindBoxes()) box.checked = true;
    setRange("", "");
  };
  listenToChart(byId("chart"));
}

const kindBoxes = () => [...byId("kinds").querySelectorAll("input")];

// A drag chooses a range, and a click keeps all that is lighter.
function listenToChart(chart) {
  const shareAt = (event) => (event.clientX - chart.getBoundingClientRect().left) / chart.clientWidth;
  const limitAt = (share) => {
    if (share <= 0 || share >= 1) return "";
    const [low, wanted, high] = [-0.01, 0, 0.01].map((shift) => axis.weight(share + shift));
    if (axis.byOnes) return Math.round(wanted); // so that the bar under the pointer is kept
    return roundest(wanted, low, high);
  };
  let began = null;
  const choose = (event) => {
    if (began === null) return;
    const now = shareAt(event);
    if (Math.abs(now - began) < 0.01) setRange("", limitAt(now));
    else setRange(limitAt(Math.min(began, now)), limitAt(Math.max(began, now)));
  };
  chart.onpointerdown = (event) => {
    chart.setPointerCapture(event.pointerId);
    began = shareAt(event);
    choose(event);
  };
  chart.onpointermove = choose;
  chart.onlostpointercapture = () => (began = null);
}

function setRange(low, high) {
  [byId("least").value, byId("most").value] = [low, high];
  filter();
}

function filter() {
  const limit = (id, otherwise) => (byId(id).value === "" ? otherwise : Number(byId(id).value));
  const [low, high] = [limit("least", 0), limit("most", Infinity)];
  const barred = new Set(kindBoxes().filter((box) => !box.checked).map((box) => box.value));
  state.listed = everyLoop.filter((loop) => weights[loop] >= low && weights[loop] <= high && !barred.has(kinds?.[loop]));
  if (!state.listed.includes(state.picked)) state.picked = null;

  tally(state.listed).forEach((count, i) => {
    const bar = byId("bars").children[i];
    bar.style.setProperty("--kept", `${(100 * count) / (Number(bar.dataset.count) || 1)}%`);
  });
  const ranged = low > 0 || high < Infinity;
  byId("range").hidden = !ranged || low > high;
  Object.assign(byId("range").style, { left: `${low ? 100 * axis.share(low) : 0}%`, right: `${100 - 100 * axis.share(high)}%` });
  byId("clear").disabled = !ranged && !barred.size;
  const all = counted(weights.length, noun);
  const share = `${state.listed.length.toLocaleString("en")} of ${all} are shown.`;
  byId("count").textContent = byId("clear").disabled ? `${all}. Click the bars to choose a limit.` : share;
  // The flag is offered only where it would give just what is shown.
  const searched = high >= 0 && high < Infinity && high <= (content.reach ?? Infinity);
  byId("flag").textContent = searched && low <= lightest && !barred.size ? `--max-weight ${high}` : "";
  sortBy(table.column, table.direction);
  redraw();
}
