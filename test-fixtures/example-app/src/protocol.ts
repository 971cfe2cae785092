export interface Quote {
  symbol: string;
  price: number;
}

function isQuote(value: unknown): value is Quote {
  const { symbol, price } = Object(value) as Record<string, unknown>;
  return typeof symbol === 'string' && typeof price === 'number';
}

export function decode(packet: Buffer): Quote | undefined {
  const value: unknown = JSON.parse(packet.toString());
  return isQuote(value) ? value : undefined;
}
