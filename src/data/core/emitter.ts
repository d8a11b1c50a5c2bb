type Listener = (event: never) => void

/** Listeners by event name. */
export class Emitter<Events> {
  // Lists are replaced and never changed, so a listener may subscribe or unsubscribe while it is being called.
  private readonly listeners = new Map<keyof Events, readonly Listener[]>()

  get isEmpty(): boolean {
    return this.listeners.size === 0
  }

  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    let active = true
    const entry = (event: Events[Name]): void => (active ? listener(event) : undefined)
    this.listeners.set(name, [...(this.listeners.get(name) ?? []), entry])
    return () => {
      active = false
      const rest = this.listeners.get(name)?.filter((other) => other !== entry) ?? []
      if (rest.length > 0) this.listeners.set(name, rest)
      else this.listeners.delete(name)
    }
  }

  has(name: keyof Events): boolean {
    return this.listeners.size > 0 && this.listeners.has(name)
  }

  /** With `onError`, a listener that throws does not keep the event from the others. */
  emit<Name extends keyof Events>(name: Name, event: Events[Name], onError?: (error: unknown) => void): void {
    if (this.listeners.size === 0) return
    for (const listener of this.listeners.get(name) ?? []) {
      try {
        listener(event as never)
      } catch (error) {
        if (!onError) throw error
        onError(error)
      }
    }
  }
}
