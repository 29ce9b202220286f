import { z } from 'zod';
import { required, text } from '../../../platform/input/fields.js';
import { parseInput } from '../../../platform/input/parse.js';

export const barcode = required(text(64));
const scan = z.object({ barcode });

export const parseBarcode = (scanned: string): string =>
  parseInput(scan, { barcode: scanned }).barcode;
