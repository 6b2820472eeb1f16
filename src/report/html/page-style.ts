export const pageStyle = `
:root {
  --ink: #1c2530; --soft: #566270; --wire: #46525f; --rule: #d9dee4; --paper: #fff; --tint: #eef3f8; --accent: #0b5c96;
  --light: #fff4d6; --medium: #ffd9a8; --heavy: #ffb3a1; --good: #19703e; --bad: #b3261e; --warn: #8a5a00;
}
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0 auto; padding: 32px 24px; max-width: 1140px; color: var(--ink); background: var(--paper);
  font: 15px/1.5 system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }
h1, h2, h3, p, li, td, dd { overflow-wrap: anywhere; }
h1 { font-size: 28px; line-height: 1.2; margin: 0 0 8px; }
h2 { font-size: 21px; margin: 48px 0 8px; padding-top: 16px; border-top: 2px solid var(--ink); }
h2 small { font-size: 14px; font-weight: 400; color: var(--soft); margin-left: 8px; }
h3 { font-size: 15px; margin: 28px 0 8px; }
h2, h3 { break-after: avoid; }
p, li { max-width: 85ch; }
a { color: var(--accent); }
nav { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 20px 0; font-size: 14px; }
.note, footer, figcaption { color: var(--soft); font-size: 13px; }
footer { margin-top: 48px; padding-top: 12px; border-top: 1px solid var(--rule); }
.answer { font-size: 17px; }
.figures { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; }
.figures div { background: var(--tint); border-radius: 6px; padding: 10px 16px; break-inside: avoid; }
.figures dt { color: var(--soft); font-size: 13px; }
.figures dd { margin: 0; font-size: 20px; font-weight: 600; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; margin: 8px 0; }
th, td { padding: 4px 12px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--rule); }
th { color: var(--soft); font-weight: 600; border-color: var(--soft); vertical-align: bottom; }
td { min-width: 9ch; }
tr, figure { break-inside: avoid; }
.number { text-align: right; }
td.number { white-space: nowrap; }
@media screen { .wide td { overflow-wrap: break-word; } .wide td.long { min-width: 24ch; } }
td.bar { min-width: 130px; background: linear-gradient(var(--medium) 0 0) 0 50% / var(--share) 70% no-repeat; }
.met { color: var(--good); font-weight: 600; }
.in-doubt { color: var(--warn); font-weight: 700; white-space: nowrap; }
.missed { color: var(--bad); font-weight: 700; }
figure { margin: 0 0 16px; }
.plot { display: inline-block; vertical-align: top; width: 520px; max-width: 100%; margin-right: 16px; }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; font-size: 13px; }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px; }
@page { margin: 16mm 14mm; }
@media print {
  body { padding: 0; font-size: 10pt; }
  table { font-size: 8.5pt; }
  th, td { padding: 2px 6px; }
  td.number { white-space: normal; }
  nav { display: none; }
  .scroll { overflow: visible; }
  .drawing { min-width: 0 !important; max-height: 235mm; }
  .plot { width: 48%; margin-right: 1%; }
  .figures dd { font-size: 13pt; }
}
`;
