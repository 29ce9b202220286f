import { z } from 'zod';
import { MAX_ID } from '../../platform/input/ids.js';
import { optional, required, text, wholeNumber } from '../../platform/input/fields.js';

export const phone = text(64);
export const postalCode = text(32);

export const newCustomer = z.object({
  name: required(text(200)),
  email: optional(text(320)),
  phone: optional(phone),
  postalCode: optional(postalCode),
  postalCodeSentAsNumber: z.boolean().optional(),
  address: optional(text(500)),
  city: optional(text(200)),
  state: optional(text(200)),
});

export const customerChanges = newCustomer.partial();

export const customerFilter = z.object({
  search: optional(text(500)),
  name: text(500).nullish(),
  email: text(500).nullish(),
  minCheckedOut: wholeNumber(0, MAX_ID).nullish(),
});
