export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2128; --soft: #59636e; --paper: #fff; --panel: #f5f6f8;
  --line: #d9dde3; --good: #00684a; --mixed: #805500; --bad: #b3320b; --link: #0b62a4 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6e9ed; --soft: #a2abb6; --paper: #15181d; --panel: #20252c;
    --line: #39414b; --good: #5fd3a9; --mixed: #f0c05a; --bad: #ff9873; --link: #7cbdf2 }
}
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 62rem; padding: 2.5rem 1rem 4rem; background: var(--paper);
  color: var(--ink); font: 1rem/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 .5rem; font-size: clamp(1.4rem, 4.5vw, 2rem); line-height: 1.2 }
h2 { margin: 2.75rem 0 .5rem; padding-top: 1rem; border-top: 1px solid var(--line); font-size: 1.25rem }
p, ul { margin: .5rem 0; max-width: 50rem }
ul { padding-left: 1.1rem }
a { color: var(--link) }
code { font: .875em ui-monospace, Menlo, Consolas, monospace }
.lead, .note, figcaption, dt, th { color: var(--soft) }
.note, figcaption { font-size: .875rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.25rem; margin: 1rem 0;
  padding: .75rem 1rem; border-radius: .5rem; background: var(--panel); font-size: .9375rem }
dd { margin: 0 }
.warning { max-width: none; padding: .5rem .875rem; border-left: .25rem solid var(--mixed); background: var(--panel) }
.verdict { font-weight: 600; white-space: nowrap }
.good { color: var(--good) } .mixed { color: var(--mixed) } .bad { color: var(--bad) }
.scroll { overflow-x: auto; margin: .75rem 0; background:
  linear-gradient(var(--paper), var(--paper)) right / 1rem 100% no-repeat local,
  linear-gradient(to left, var(--line), transparent) right / .9rem 100% no-repeat scroll }
table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .4rem .6rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top;
  overflow-wrap: break-word }
th:first-child, td:first-child { padding-left: 0 }
th { font-weight: 600 }
td p, td ul { margin: 0 0 .3rem }
.r { text-align: right; white-space: nowrap }
#claims td { padding-block: .7rem }
summary { color: var(--link); cursor: pointer }
figure { margin: 1rem 0 }
.legend { display: flex; flex-wrap: wrap; gap: .15rem 1.1rem; margin: .2rem 0; max-width: none; font-size: .875rem }
.legend svg { margin-right: .35rem; vertical-align: middle }
.plots { display: grid; grid-template-columns: 1fr 1fr; gap: .75rem 1.5rem; margin: .75rem 0; align-items: start }
.plot { width: 100%; height: auto; overflow: hidden }
.plot .mark-rect { shape-rendering: crispEdges }
.mark-rect .tip:hover { stroke: currentColor; stroke-opacity: .6 }
.mark-symbol .tip:hover { stroke-opacity: .3 }
#tip { position: fixed; max-width: min(22rem, 90vw); padding: .35rem .6rem; border-radius: .35rem;
  background: var(--ink); color: var(--paper); font-size: .8125rem; line-height: 1.35;
  white-space: pre-line; pointer-events: none; width: max-content }
@media (max-width: 44rem) {
  body { padding-top: 1.5rem }
  .plots, dl { grid-template-columns: 1fr }
  dl { gap: 0 }
  table:not(.prose) { font-size: .75rem }
  th, td { padding-inline: .25rem }
  th.r { white-space: normal }
  dd + dt { margin-top: .4rem }
  .prose thead { display: none }
  .prose tr { display: block; padding: .6rem 0; border-bottom: 1px solid var(--line) }
  .prose td, #claims td { display: block; padding: .1rem 0; border: 0 }
}
@media not all and (max-width: 44rem) {
  #claims td:first-child { width: 25% }
  #theorems td:first-child { white-space: nowrap }
  #theorems td:last-child { width: 37% }
}
@media print { figure, tr { break-inside: avoid } }
`;

/** Shows a mark's <title> at once, and on touch. Without script the browser shows it after a pause. */
export const SCRIPT = `
const tip = document.getElementById('tip');
addEventListener('pointerover', ({ target, clientX, clientY }) => {
  tip.hidden = !target.classList?.contains('tip');
  if (tip.hidden) return;
  tip.textContent = target.ariaLabel ??= target.removeChild(target.firstChild).textContent;
  const right = document.documentElement.clientWidth - tip.offsetWidth - 4;
  const above = clientY - tip.offsetHeight - 12;
  tip.style.left = Math.max(4, Math.min(clientX + 12, right)) + 'px';
  tip.style.top = (above < 4 ? clientY + 18 : above) + 'px';
});
`;
