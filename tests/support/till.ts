import { literal } from './client.js';
import { counterShop } from './counter.js';

export const [cash, card] = ['CASH', 'CARD'].map((tender) => (amount) => ({
  tender: literal(tender),
  amount,
}));

export const FIGURES = 'lines { description amount dueDate } tax total';

/** A counter shop with short ways to set prices and to sell. */
export function tillShop(options = {}) {
  const shop = counterShop(options);
  const created = (Type, type) => async (input) =>
    (
      await shop.must(
        `create${Type}`,
        { input: { name: crypto.randomUUID(), ...input } },
        `${type} { id }`,
      )
    )[type].id;
  const receiptOf = async (name, args) =>
    (await shop.must(name, args, `receipt { id ${FIGURES} paid change balance }`)).receipt;
  return Object.assign(shop, {
    addClass: created('PriceClass', 'priceClass'),
    addPlan: created('Plan', 'plan'),
    visit: (videoIds, payments = [], customerId = 1) =>
      receiptOf('checkOutItems', {
        customerId,
        items: videoIds.map((videoId) => ({ videoId })),
        payments,
      }),
    join: (planId, more = {}) => receiptOf('sellMembership', { customerId: 1, planId, ...more }),
    balance: async (id = 1) => (await shop.read('customer', id, 'balance')).balance,
    async till(date = undefined) {
      const { cashUp } = await shop.data(
        'query ($date: Date) { cashUp(date: $date) { tenders { tender taken refunded } tax } }',
        { date },
      );
      return {
        tax: cashUp.tax,
        ...Object.fromEntries(
          cashUp.tenders.map(({ tender, taken, refunded }) => [tender, [taken, refunded]]),
        ),
      };
    },
  });
}
