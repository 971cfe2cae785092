import { writeFile } from 'node:fs/promises';
import type { Quote } from './protocol.js';

export class PriceStore {
  private readonly prices = new Map<string, number>();

  constructor(private readonly snapshotFile: string) {}

  update({ symbol, price }: Quote): void {
    this.prices.set(symbol, price);
  }

  priceOf(symbol: string): number | undefined {
    return this.prices.get(symbol);
  }

  async save(): Promise<void> {
    await writeFile(this.snapshotFile, JSON.stringify([...this.prices]));
  }

  saveEvery(milliseconds: number): void {
    setInterval(() => {
      this.save();
    }, milliseconds);
  }
}
