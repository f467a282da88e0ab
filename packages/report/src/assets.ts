export const STYLE = `
body { margin: 0 auto; padding: 24px 20px 60px; max-width: 1080px; font: 15px/1.45 system-ui, sans-serif; color: #1c232b; background: #fff; overflow-wrap: break-word }
h1 { font-size: 26px; margin: 0 0 14px }
h2 { font-size: 19px; margin: 34px 0 6px; padding-top: 14px; border-top: 1px solid #e4e7eb }
h3, summary { font-size: 14px; font-weight: 600; margin: 0 0 4px }
summary { cursor: pointer }
section p, figcaption, .note { color: #59636f; margin: 4px 0; font-size: 13.5px }
.grid { display: grid; grid-template-columns: 1fr 1fr; gap: 18px 40px; margin-top: 14px }
.wide { grid-column: 1 / -1 }
figure, details { margin: 0; min-width: 0; break-inside: avoid }
figure > svg { display: block; width: 100% }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
section th, section td { padding: 3px 12px; text-align: right; font-size: 13.5px; border-bottom: 1px solid #e4e7eb }
section td { white-space: nowrap }
section th:first-child, section td:first-child { text-align: left; padding-left: 0 }
.answers th, .answers td { padding: 3px 18px 3px 0; text-align: left; vertical-align: baseline; font-size: 20px; font-weight: 400 }
.answers .value { font-weight: 650; white-space: nowrap }
.answers .bar { color: #59636f; white-space: nowrap }
.answers .note { font-size: 14px }
.good, .doubt { padding: 8px 14px; margin: 14px 0 0; border-left: 4px solid #009e73; background: #eaf7f2 }
.doubt { border-color: #e69f00; background: #fdf4e0 }
.controls { display: flex; gap: 14px; align-items: center; position: sticky; top: 0; padding: 8px 0; background: #fff }
.controls input { flex: 1; min-width: 0 }
.controls button { font: inherit; width: 5em }
.controls output { min-width: 8em; font-variant-numeric: tabular-nums }
[hidden] { display: none }
@media (max-width: 720px) { .grid { grid-template-columns: 1fr } }
@media print { .controls input, .controls button { display: none } }
`;

/** Drives the sliders. It holds nothing of the report's data. */
export const SCRIPT = `
for (const player of document.querySelectorAll('.player')) {
  const [button, slider, output] = player.firstChild.children;
  const frames = player.querySelectorAll('.grid');
  let timer;
  const show = () => {
    frames.forEach((frame, k) => (frame.hidden = k !== slider.valueAsNumber));
    output.textContent = frames[slider.value].dataset.label;
  };
  const advance = () => {
    slider.value = (slider.valueAsNumber + 1) % frames.length;
    show();
  };
  slider.oninput = show;
  button.onclick = () => {
    timer = timer ? clearInterval(timer) : setInterval(advance, Math.min(500, 6000 / frames.length));
    button.textContent = timer ? 'Pause' : 'Play';
  };
  show();
}
`;
