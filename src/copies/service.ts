import { z } from 'zod';
import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import { required, text } from '../input/fields.js';
import { parseInput } from '../input/parse.js';
import { loadById, present } from '../records/batch.js';
import { copiesByIds, copyByBarcode, type Copy } from './queries.js';

const scan = z.object({ barcode: required(text(64)) });

export class CopyService {
  private readonly load;

  constructor(session: Session) {
    this.load = loadById((ids) => session.all(copiesByIds, { ids }));
  }

  linked(id: number): Promise<Copy> {
    return this.load(id).then(present);
  }

  /** The copy's status can be trusted only once its video is locked. */
  async scanned(tx: Session, scannedCode: string): Promise<Copy> {
    const { barcode } = parseInput(scan, { barcode: scannedCode });
    const copy = await tx.first(copyByBarcode, { barcode });
    if (!copy) throw Refusal.notFound('Barcode', barcode, 'barcode');
    return copy;
  }

  reread(tx: Session, id: number): Promise<Copy> {
    return tx.one(copiesByIds, { ids: [id] });
  }
}
