import { Stock } from './server-totals.js'
import source from './server-totals.tsx?raw'

/**
 * The page has only today's movements, and the server works out each item's stock. Change a quantity, and the stock
 * follows. The grants let this user change only the movements of their own store.
 */
export default {
  title: 'Recipes/Totals and rights from a server',
  parameters: { files: { 'server-totals.tsx': source } },
}

export const Recipe = () => <Stock />
Recipe.tags = ['!dev']
