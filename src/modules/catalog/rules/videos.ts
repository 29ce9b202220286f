import { z } from 'zod';
import {
  calendarDate,
  money,
  optional,
  recordId,
  required,
  text,
  wholeNumber,
} from '../../../platform/input/fields.js';

export const MAX_INVENTORY = 10_000;
const MAX_GENRES = 50;

const isWebAddress = (value: string): boolean => /^https?:\/\//i.test(value) && URL.canParse(value);

/** A video's optional columns. The queries that read and save them follow from this list. */
export const VIDEO_DETAILS = {
  overview: optional(text(10_000)),
  releaseDate: optional(calendarDate),
  imdbId: optional(text(32).regex(/^tt\d{7,}$/, 'must be tt followed by 7 or more digits')),
  posterUrl: optional(text(2048).refine(isWebAddress, 'must be an http or https URL')),
  rating: optional(text(32)),
  priceClassId: recordId.nullish(),
  replacementFee: money.nullish(),
};

export const newVideo = z.object({
  title: required(text(500)),
  ...VIDEO_DETAILS,
  genres: z
    .array(required(text(100)), 'must be a list of names')
    .max(MAX_GENRES, `can have ${MAX_GENRES} names at most`)
    .nullish(),
  totalInventory: wholeNumber(0, MAX_INVENTORY),
});

export const videoChanges = newVideo.partial();

export const videoFilter = z.object({
  search: optional(text(500)),
  title: text(500).nullish(),
  imdbId: text(500).nullish(),
  genre: text(500).nullish(),
  rating: text(500).nullish(),
  priceClassId: recordId.nullish(),
  available: z.boolean().nullish(),
  checkedOut: z.boolean().nullish(),
});
