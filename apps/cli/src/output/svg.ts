const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\ufffe\uffff]/gu, '\ufffd').replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const round = (value: number): number => Math.round(10 * value) / 10;

export const text = (x: number, y: number, content: string, attributes = ''): string =>
  `<text x="${round(x)}" y="${round(y)}" ${attributes}>${escaped(content)}</text>`;

export const box = (x: number, y: number, width: number, height: number, fill: string, title = ''): string =>
  `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${height}" fill="${fill}"><title>${escaped(title)}</title></rect>`;
