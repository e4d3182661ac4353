// Drives page.c: input, the frame loop and the panel. With ?check it tries itself, and posts what
// it found to the server.
"use strict";

const RADIANS_PER_PIXEL = 0.004;
const METRES_PER_SECOND = 4;

const element = (id) => document.getElementById(id);
const nextFrame = () => new Promise(requestAnimationFrame);
const canvas = element("view");
const walker = { right: 0, ahead: 0, yaw: 0.035, pitch: 0.18 };
const keys = new Set();
const fingers = new Map();
let printed = [];
let testing = false;

function walk(forward, sideways) {
  walker.right += forward * Math.sin(walker.yaw) + sideways * Math.cos(walker.yaw);
  walker.ahead += forward * Math.cos(walker.yaw) - sideways * Math.sin(walker.yaw);
}

function spread() {
  const [first, second] = fingers.values();
  return Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY);
}

function drag(event) {
  const last = fingers.get(event.pointerId);
  if (!last) return;
  const before = fingers.size > 1 ? spread() : 0;
  fingers.set(event.pointerId, event);
  if (fingers.size > 1) {
    walk(0.03 * (spread() - before), 0);
    return;
  }
  walker.yaw -= RADIANS_PER_PIXEL * (event.clientX - last.clientX);
  const pitch = walker.pitch + RADIANS_PER_PIXEL * (event.clientY - last.clientY);
  walker.pitch = Math.max(-1.5, Math.min(1.5, pitch));
}

function listen() {
  canvas.onpointerdown = (event) => fingers.set(event.pointerId, event);
  window.onpointerup = window.onpointercancel = (event) => fingers.delete(event.pointerId);
  window.onpointermove = drag;
  canvas.addEventListener("wheel", (event) => walk(-0.01 * event.deltaY, 0), { passive: true });
  window.onkeydown = (event) => keys.add(event.code);
  window.onkeyup = (event) => keys.delete(event.code);
  window.onblur = () => keys.clear();
}

function takePrinted() {
  const text = printed.join("\n");
  printed = [];
  return text;
}

function drawNave(gobo, now, milliseconds) {
  const step = (METRES_PER_SECOND * Math.min(milliseconds, 500)) / 1000;
  walk(step * (keys.has("KeyW") - keys.has("KeyS")), step * (keys.has("KeyD") - keys.has("KeyA")));
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(side, 1));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const { right, ahead, yaw, pitch } = walker;
  if (!gobo._draw_nave(width, height, element("lights").value, now / 1000, right, ahead, yaw, pitch)) return false;
  gobo._print_timers(milliseconds);
  element("timers").textContent = takePrinted();
  return true;
}

async function runSelfTest(gobo) {
  testing = element("test").disabled = true;
  element("report").textContent = "Testing…";
  let verdict;
  while ((verdict = gobo._advance_selftest(element("json").checked)) < 0) await nextFrame();
  element("report").textContent = takePrinted();
  element("report").scrollIntoView(false); // the verdict is its last line
  testing = element("test").disabled = false;
  return verdict === 1;
}

// The share of the canvas that is neither black nor white.
function litShare() {
  const copy = new OffscreenCanvas(64, 64).getContext("2d");
  copy.drawImage(canvas, 0, 0, 64, 64);
  const reds = copy.getImageData(0, 0, 64, 64).data.filter((_, index) => index % 4 === 0);
  return reds.filter((red) => red > 16 && red < 250).length / reds.length;
}

async function check(gobo) {
  const drawn = drawNave(gobo, 0, 0) && drawNave(gobo, 16, 16);
  const lit = litShare();
  const passed = await runSelfTest(gobo);
  const problem = element("status").textContent;
  console.info("losing the context");
  canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  const afterLoss = drawNave(gobo, 32, 16) ? "" : element("status").textContent;
  return { drawn, lit, passed, problem, afterLoss, report: element("report").textContent };
}

async function main() {
  const gobo = await loadGobo({
    print: (line) => printed.push(line),
    printErr: (line) => (element("status").textContent = line),
  });
  await nextFrame();
  const opened = gobo._open_context() && gobo._open_nave();
  // Emscripten has no binding for this. It saves Direct3D a geometry shader in every draw.
  const provoking = opened && element("view").getContext("webgl2").getExtension("WEBGL_provoking_vertex");
  if (provoking) provoking.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  if (opened) element("status").textContent = "";
  if (location.search === "?check") {
    const found = opened ? await check(gobo) : { problem: element("status").textContent || "it did not open" };
    await fetch("report", { method: "POST", body: JSON.stringify(found) });
    return;
  }
  element("test").onclick = () => runSelfTest(gobo);
  listen();
  for (let last = await nextFrame(), drawing = opened; drawing; ) {
    const now = await nextFrame();
    drawing = testing || drawNave(gobo, now, now - last);
    last = now;
  }
}

main();
