import { Stays } from './zod-validation.js'
import source from './zod-validation.tsx?raw'

/**
 * A column or a table takes any Standard Schema validator as `validate`. Enter five guests, or leave before you
 * arrive, and try to move on: what you typed stays, with the reason.
 */
export default {
  title: 'Recipes/Validation with zod',
  parameters: { files: { 'zod-validation.tsx': source } },
}

export const Recipe = () => <Stays />
Recipe.tags = ['!dev']
