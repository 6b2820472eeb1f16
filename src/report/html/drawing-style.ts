/** The classes that drawings use. A page sets the colour variables. */
export const drawingStyle = `
.drawing { display: block; max-width: 100%; height: auto; font-size: 12px; }
.drawing text { fill: var(--ink); text-anchor: middle; }
.drawing .detail, .drawing .chance { fill: var(--soft); font-size: 10px; }
.drawing .chance, .drawing .end { text-anchor: start; }
.drawing .before { text-anchor: end; }
.drawing .first { fill: #0072b2; }
.drawing .second { fill: #e69f00; }
.drawing .mark { font-size: 10px; }
.drawing .link { font-size: 11px; paint-order: stroke; stroke: var(--paper); stroke-width: 5px; stroke-linejoin: round; }
.drawing .wire, .drawing .frame { fill: none; stroke: var(--wire); stroke-width: 1.2; }
.drawing .frame { stroke-dasharray: 4 3; stroke-width: 0.8; }
.drawing .terminal { fill: var(--wire); }
.drawing .box { fill: var(--paper); stroke: var(--wire); stroke-width: 1.2; }
.drawing .reference { fill: var(--tint); stroke-dasharray: 5 2; }
.drawing .strong { fill: var(--tint); stroke-width: 2.2; }
.drawing .track { fill: var(--tint); }
.drawing .outage { fill: var(--bad); }
.drawing .light { fill: var(--light); }
.drawing .medium { fill: var(--medium); }
.drawing .heavy { fill: var(--heavy); }
.drawing .stroke, .drawing .hollow, .drawing .solid, .drawing .busbar { fill: none; stroke: var(--pen, var(--ink)); stroke-width: 1.3; stroke-linejoin: round; }
.drawing .hollow { fill: var(--inside, var(--paper)); }
.drawing .solid { fill: var(--pen, var(--ink)); }
.drawing .busbar { stroke-width: 4.5; }
.drawing .dashed { stroke-dasharray: 4 3; }
.drawing .tag { font-size: 11px; }
.drawing .bold { font-weight: 600; }
.drawing a text { fill: var(--accent); }
.drawing a .box { fill: var(--tint); stroke: var(--accent); }
`;
