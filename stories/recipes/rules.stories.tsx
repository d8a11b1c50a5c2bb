import { Invoices } from './rules.js'
import source from './rules.tsx?raw'

/** A posted invoice and its items are locked in every control. To reopen one, change its status and save. */
export default { title: 'Recipes/Rules in the schema', parameters: { files: { 'rules.tsx': source } } }

export const Recipe = () => <Invoices />
Recipe.tags = ['!dev']
