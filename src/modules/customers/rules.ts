import { z } from 'zod';
import { MAX_ID } from '../../platform/input/ids.js';
import { optional, required, text, wholeNumber } from '../../platform/input/fields.js';

export const phone = text(64);
export const postalCode = text(32);

/** A customer's optional columns. The queries that read and save them follow from this list. */
export const CUSTOMER_DETAILS = {
  email: optional(text(320)),
  phone: optional(phone),
  postalCode: optional(postalCode),
  address: optional(text(500)),
  city: optional(text(200)),
  state: optional(text(200)),
  signInSubject: optional(text(255)),
};

export const newCustomer = z.object({
  name: required(text(200)),
  ...CUSTOMER_DETAILS,
  wantsEmail: z.boolean('must be true or false').optional(),
  postalCodeSentAsNumber: z.boolean().optional(),
});

export const customerChanges = newCustomer.partial();

export const customerFilter = z.object({
  search: optional(text(500)),
  name: text(500).nullish(),
  email: text(500).nullish(),
  minCheckedOut: wholeNumber(0, MAX_ID).nullish(),
});
