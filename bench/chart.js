const [WIDTH, LEFT, BAR, GAP] = [720, 230, 20, 14];

/** Horizontal bars in groups, as SVG. Each group is `[title, [label, milliseconds, isOurs][]]`. */
export function chart(title, groups) {
  const longest = Math.max(...groups.flatMap(([, bars]) => bars.map(([, ms]) => ms)));
  const shapes = [];
  let y = 48;
  for (const [heading, bars] of groups) {
    shapes.push(`<text x="16" y="${y + 14}" font-weight="600">${heading}</text>`);
    for (const [label, ms, isOurs] of bars) {
      const width = Math.round((ms / longest) * (WIDTH - LEFT - 80));
      shapes.push(
        `<text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${label}</text>`,
        `<rect x="${LEFT}" y="${y}" width="${width}" height="${BAR}" rx="3" fill="${isOurs ? '#1a7f64' : '#9aa3ad'}"/>`,
        `<text x="${LEFT + width + 8}" y="${y + 14}">${(ms / 1000).toFixed(2)} s</text>`,
      );
      y += BAR + 4;
    }
    y += GAP;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328" role="img">
<title>${title}</title>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
<text x="16" y="28" font-size="15" font-weight="600">${title}</text>
${shapes.join('\n')}
</svg>
`;
}
