// The histogram of the weights, and the filters by weight and by kind.

const BARS = 47; // odd, so that weights which tie in the middle share a bar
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

// Whether a limit keeps a loop. A weight as the page shows it keeps its loop, at either end of the range.
const upTo = (limit, loop) => weights[loop] <= limit * slack;
const showsAs = (limit, loop) => limit < 1.01 * weights[loop] && [DIGITS, MORE_DIGITS].some((digits) => shownWeight(loop, digits) === limit);
const downTo = (limit, loop) => weights[loop] * slack >= limit || showsAs(limit, loop);

// `wanted`, with as few digits as still fit.
function roundest(wanted, fits) {
  return Array.from({ length: 15 }, (_, i) => Number(wanted.toPrecision(i + 1))).find(fits) ?? wanted;
}

// A round limit at the side of a bar, which keeps all of that bar and none of the next. The side is 1 or -1.
function limitBeside(bar, side) {
  const share = (bar + (1 + side) / 2) / axis.bars;
  if (share <= 0 || share >= 1) return "";
  const [keeps, inwards] = side > 0 ? [upTo, Math.floor] : [downTo, Math.ceil];
  const near = (limit) => Math.abs(axis.share(limit) - share) < 0.4 / axis.bars;
  const parts = (limit) => everyLoop.every((loop) => keeps(limit, loop) === side * (barOf(weights[loop]) - bar) <= 0);
  const wanted = content.whole ? inwards(axis.weight(share)) : axis.weight(share);
  return roundest(wanted, (limit) => near(limit) && parts(limit));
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
  const clear = (limit) => limit > low * TIED && limit * TIED < high;
  return { above, limit: roundest(Math.sqrt(low) * Math.sqrt(high), clear) };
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
    const title = `No ${noun} weighs between ${trimmed(shownWeight(gap.above - 1))} and ${trimmed(shownWeight(gap.above))}`;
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

// A drag across chooses a range of bars, and a click keeps all up to a bar. A swipe up or down is left to scroll.
function listenToChart(chart) {
  const barAt = ({ clientX }) => Math.floor(((clientX - chart.getBoundingClientRect().left) / chart.clientWidth) * axis.bars);
  let [began, dragging] = [null, false];
  const offset = (event) => [event.clientX - began.clientX, event.clientY - began.clientY].map(Math.abs);
  chart.onpointerdown = (event) => {
    chart.setPointerCapture(event.pointerId);
    [began, dragging] = [event.button === 0 ? event : null, false];
  };
  chart.onpointermove = (event) => {
    if (!began) return;
    const [[across, down], bars] = [offset(event), [began, event].map(barAt)];
    dragging ||= across > Math.max(down, wobbleOf(event));
    if (dragging) setRange(limitBeside(Math.min(...bars), -1), limitBeside(Math.max(...bars), 1));
  };
  chart.onpointerup = (event) => {
    if (began && !dragging && Math.max(...offset(event)) <= wobbleOf(event)) setRange("", limitBeside(barAt(began), 1));
  };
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
  state.listed = everyLoop.filter((loop) => downTo(low, loop) && upTo(high, loop) && !barred.has(kinds?.[loop]));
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
  byId("flag").textContent = searched && downTo(low, 0) && !barred.size ? `--max-weight ${high}` : "";
  sortBy(table.column, table.direction);
  redraw();
}
