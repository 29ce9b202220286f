import { copies } from './copies.js';
import { customers } from './customers.js';
import { rentals } from './rentals.js';
import { videos } from './videos.js';

export const KINDS = { videos, copies, customers, rentals };
