import { Invoices } from './master-detail.js'
import source from './master-detail.tsx?raw'

/**
 * A binding source on a relation shows the children of its master's current row. Pick an invoice and change its
 * hours: the total follows, and a new line gets the invoice's key.
 */
export default {
  title: 'Recipes/Master-detail',
  parameters: { files: { 'master-detail.tsx': source } },
}

export const Recipe = () => <Invoices />
Recipe.tags = ['!dev']
