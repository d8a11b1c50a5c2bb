import { Desks } from './conflicts.js'
import source from './conflicts.tsx?raw'
import api from './pretend-api.ts?raw'

/**
 * A save never overwrites someone else's change unasked. Give the book a different price at each desk and save at
 * both: the second is asked which to keep.
 */
export default {
  title: 'Recipes/Conflicts',
  parameters: { files: { 'conflicts.tsx': source, 'pretend-api.ts': api } },
}

export const Recipe = () => <Desks />
Recipe.tags = ['!dev']
