/** From ISO 4217; every other currency has 2. Intl's own numbers differ, as for IQD and ALL. */
const CURRENCIES_BY_DECIMALS = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};

export function decimalsOf(currency: string): number {
  const listed = Object.entries(CURRENCIES_BY_DECIMALS).find(([, codes]) =>
    codes.includes(currency),
  );
  return Number(listed?.[0] ?? 2);
}

export function formatMoney(minorUnits: number, currency: string): string {
  const decimals = decimalsOf(currency);
  return (minorUnits / 10 ** decimals).toLocaleString('en', {
    style: 'currency',
    currency,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}
