type Handler = (event: unknown) => void

/** Lays a control's own props over the caller's. Where both handle an event, the caller's handler runs first. */
export function withHandlers<Given extends object, Own extends object>(
  given: Given,
  own: Own,
): Omit<Given, keyof Own> & Own {
  const merged = { ...given, ...own } as Record<string, unknown>
  for (const [name, handler] of Object.entries(given)) {
    const ours = (own as Record<string, unknown>)[name]
    if (!/^on[A-Z]/.test(name) || typeof handler !== 'function' || typeof ours !== 'function') continue
    merged[name] = (event: unknown) => {
      ;(handler as Handler)(event)
      ;(ours as Handler)(event)
    }
  }
  return merged as Omit<Given, keyof Own> & Own
}
