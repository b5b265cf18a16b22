// The mouse and fingers on the picture.

const wobbleOf = (event) => (event.pointerType === "touch" ? 10 : 4); // pixels that a click may move

function listenToGestures(canvas) {
  const held = new Map();
  let travelled = 0;

  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = held.size ? Infinity : 0;
    held.set(event.pointerId, [event.offsetX, event.offsetY]);
  };
  canvas.onpointermove = (event) => {
    const [x, y] = [event.offsetX, event.offsetY];
    if (!held.has(event.pointerId)) return hoverAt(x, y);
    const [oldX, oldY] = held.get(event.pointerId);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    held.set(event.pointerId, [x, y]);
    travelled += Math.hypot(x - oldX, y - oldY);
    if (travelled <= wobbleOf(event)) return;
    if (other) zoom((Math.hypot(x - other[0], y - other[1]) || 1) / (Math.hypot(oldX - other[0], oldY - other[1]) || 1), ...other);
    const slides = flat || other || event.shiftKey || event.buttons !== 1;
    (slides ? pan : turn)((x - oldX) / held.size, (y - oldY) / held.size);
  };
  canvas.onpointerup = (event) => {
    const clicked = held.delete(event.pointerId) && travelled <= wobbleOf(event) && event.button === 0;
    if (!clicked) return;
    const loop = loopAt(event.offsetX, event.offsetY, Math.max(REACH, 2 * wobbleOf(event)));
    if (loop !== null || state.picked !== null) pick(loop);
  };
  canvas.onpointercancel = (event) => held.delete(event.pointerId);
  canvas.onpointerleave = () => hover(null);
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1); // a touchpad's pinch sets ctrlKey
    zoom(Math.exp(-clamp(pixels, -400, 400) / 400), event.offsetX, event.offsetY);
  };
}
