import { sql } from 'drizzle-orm';
import {
  boolean,
  integer,
  pgEnum,
  pgSequence,
  pgTable,
  text,
  unique,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import { id } from '../../../platform/db/columns.js';
import { caseless } from '../../../platform/db/expressions.js';
import { priceClasses } from '../../pricing/tables.js';
import { videos } from './videos.js';

export const copyStatus = pgEnum('copy_status', [
  'ON_SHELF',
  'RENTED',
  'ON_HOLD',
  'UNACCOUNTED',
  'DAMAGED',
  'LOST',
  'RETIRED',
]);
export type CopyStatus = (typeof copyStatus.enumValues)[number];

export const copyFormat = pgEnum('copy_format', [
  'BLU_RAY',
  'DVD',
  'LASERDISC',
  'OTHER',
  'UHD',
  'VHS',
]);
export type Format = (typeof copyFormat.enumValues)[number];

export const barcodeNumbers = pgSequence('barcode_numbers');

export const copies = pgTable(
  'copies',
  {
    id: id(),
    videoId: integer('video_id')
      .notNull()
      .references(() => videos.id),
    barcode: text('barcode')
      .notNull()
      .default(sql`'VS-' || to_char(nextval('barcode_numbers'), 'FM0000000000')`)
      .unique('copies_barcode_unique'),
    status: copyStatus('status').notNull().default('ON_SHELF'),
    format: copyFormat('format'),
    priceClassId: integer('price_class_id').references(() => priceClasses.id),
    /** Only for a label from an older store that differs from another in case alone. */
    isCaseSensitive: boolean('is_case_sensitive').notNull().default(false),
  },
  (t) => [
    unique('copies_of_video').on(t.videoId, t.id),
    uniqueIndex('copies_barcode_caseless')
      .on(caseless(t.barcode))
      .where(sql`not ${t.isCaseSensitive}`),
  ],
);
