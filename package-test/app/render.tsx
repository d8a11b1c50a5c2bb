// Prints the example as HTML, with the rows of the server at the origin given.
import { renderToString } from 'react-dom/server'

// The example's URL is relative to its page, and Node has no page.
const { fetch } = globalThis
globalThis.fetch = (url, init) => fetch(new URL(String(url), process.argv[2]), init)

const { Products } = await import('./example.js')
process.stdout.write(renderToString(<Products />))
