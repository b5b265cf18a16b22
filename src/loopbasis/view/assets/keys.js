// The keyboard. ↑ and ↓ step through the rows wherever the focus is, as the hint says.

const KEY_STROKE = 30; // pixels of a drag that one key stands for

function actionOf({ key, shiftKey, target }) {
  const anywhere = { Escape: goHome, ArrowDown: () => pickNext(1), ArrowUp: () => pickNext(-1) };
  if (target.type === "number") return anywhere[key];
  if (target.matches("tr") && (key === "Enter" || key === " ")) return target.onclick;
  const way = { w: [0, -1], a: [-1, 0], s: [0, 1], d: [1, 0] }[key.toLowerCase()];
  if (way) return () => (flat || shiftKey ? pan : turn)(way[0] * KEY_STROKE, way[1] * KEY_STROKE);
  return { ...anywhere, "+": () => zoom(1.5), "-": () => zoom(1 / 1.5) }[key];
}

function onKey(event) {
  const action = actionOf(event);
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}
