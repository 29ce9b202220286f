import { z } from 'zod';
import { dateReply, recordId } from '../rest/fields.js';
import { route, type Route } from '../rest/route.js';
import { checkIn } from './check-in.js';
import { checkOut } from './check-out.js';
import type { Receipt } from './desk.js';

const lendingBody = z
  .object({ customer_id: recordId, video_id: recordId })
  .transform(({ customer_id, video_id }) => ({ customerId: customer_id, videoId: video_id }));

const checkInReply = z
  .strictObject({
    customer_id: z.int(),
    video_id: z.int(),
    videos_checked_out_count: z.int().meta({ description: 'All that the customer now has out.' }),
    available_inventory: z.int().meta({ description: "The video's copies now on the shelf." }),
  })
  .meta({ title: 'CheckIn' });

const checkOutReply = checkInReply.extend({ due_date: dateReply }).meta({ title: 'CheckOut' });

const example = { customer_id: 1, video_id: 1 };

function present({
  rental,
  videosCheckedOutCount,
  availableInventory,
}: Receipt): z.infer<typeof checkInReply> {
  return {
    customer_id: rental.customerId,
    video_id: rental.videoId,
    videos_checked_out_count: videosCheckedOutCount,
    available_inventory: availableInventory,
  };
}

export const lendingRoutes: Route[] = [
  route({
    name: 'checkOut',
    method: 'POST',
    path: '/rentals/check-out',
    summary: 'Lend a copy of a video',
    access: 'lend',
    body: lendingBody,
    example,
    reply: checkOutReply,
    handle: async ({ store, body }) => {
      const receipt = await checkOut(store, await body());
      return { ...present(receipt), due_date: receipt.rental.dueDate };
    },
  }),
  route({
    name: 'checkIn',
    method: 'POST',
    path: '/rentals/check-in',
    summary: "Close the customer's rental of the video that is due first",
    access: 'lend',
    body: lendingBody,
    example,
    reply: checkInReply,
    handle: async ({ store, body }) => present(await checkIn(store, await body())),
  }),
];
