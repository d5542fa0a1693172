// An extension: start the server with `--extension examples/shop.js`, then `require("shop")`.

const PRICES = new Map([
  ["tea", 4],
  ["pot", 25],
]);

class Cart {
  lines = [];
}

export default ({ z, PublicError }) => {
  function priceOf(sku) {
    if (!PRICES.has(sku)) {
      throw new PublicError(`we do not sell ${sku}`);
    }
    return PRICES.get(sku);
  }

  return {
    shop: {
      price: {
        description: "price(sku): what the calling customer pays for one.",
        args: [z.string().describe("sku")],
        run: async ({ customerId }, sku) => priceOf(sku) * (customerId === null ? 1 : 0.75),
      },

      Cart: {
        type: Cart,
        create: () => new Cart(),
        methods: {
          add: {
            args: [z.string().describe("sku"), z.int().positive().default(1).describe("count")],
            run(_context, cart, sku, count) {
              cart.lines.push({ sku, amount: priceOf(sku) * count });
              return cart;
            },
          },
        },
      },

      total: {
        args: [z.instanceof(Cart)],
        run: (_context, cart) => cart.lines.reduce((sum, line) => sum + line.amount, 0),
      },
    },
  };
};
