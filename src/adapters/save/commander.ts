import type { CommandSchema, SentCommand, SetCore } from '../../data/contract.js'
import { checkedParameters, parametersToJson } from '../../protocol/contract.js'
import { converterFor, RowbindError, suggest } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import { own } from '../options.js'
import { KeyExpiredError, TransportError, unsupported, WithdrawnError } from '../transport-error.js'
import type { Transport, TransportContext, TransportRow } from '../transport.js'
import { type Sender, willNeverTell } from './sender.js'

export interface CommandCall {
  readonly name: string
  readonly definition: CommandSchema
  readonly parameters: TransportRow
}

export function commandCallOf(
  { settings: { commands = {} } }: SetCore,
  name: string,
  given: unknown,
): CommandCall {
  const definition = own(commands, name)
  if (definition)
    return { name, definition, parameters: checkedParameters(name, definition.parameters, given) }
  throw new RowbindError(
    'Argument',
    `The schema has no command '${name}'.${suggest(String(name), Object.keys(commands))}`,
  )
}

function unknownOutcome(name: string, cause: unknown): TransportError {
  const message = `No clear answer came from the server, so ${name} may or may not have run. Check before running it again.`
  return new TransportError('OutcomeUnknown', message, { cause })
}

/** Runs commands, each once. One that got no answer stays in the journal, and the same call takes it up again. */
export class Commander {
  constructor(
    private readonly connection: Connection,
    private readonly sender: Sender,
    private readonly onOffline: (offline: boolean) => void,
  ) {}

  async run(call: CommandCall, signal: AbortSignal | undefined): Promise<unknown> {
    const { journal, transport } = this.connection
    const { name, definition, parameters } = call
    if (!transport.run) throw unsupported(`commands, so it cannot run ${name}`)
    const print = JSON.stringify([name, parametersToJson(definition.parameters, parameters)])
    const earlier = [...journal.commands].find((each) => each.print === print)
    await this.settle(signal, earlier)
    const sent = earlier ?? { key: this.sender.newKey(), print, outcome: 'sending' }
    journal.commands.add(sent)
    try {
      const result = await this.send(sent, call, signal)
      const value = definition.returns && converterFor(definition.returns)(result ?? null)
      journal.commands.delete(sent)
      return value
    } catch (error) {
      const isInDoubt = sent.outcome !== 'sending'
      if (isInDoubt && transport.repeatable && !willNeverTell(error)) throw error
      journal.commands.delete(sent)
      throw isInDoubt ? unknownOutcome(name, error) : error
    } finally {
      journal.keeper?.changed()
    }
  }

  /**
   * Asks whether each unanswered command ran. The server cancels those that did not, so none can run after newer work.
   */
  async settle(signal: AbortSignal | undefined, except?: SentCommand): Promise<void> {
    const { connection } = this
    const { journal } = connection
    for (const sent of journal.unknownCommands.filter((each) => each !== except)) {
      const isForgotten = await connection
        .call(
          async (transport, context) =>
            (await transport.withdraw?.({ key: sent.key, changes: [] }, context)) ?? false,
          signal,
        )
        .catch((error: unknown) => willNeverTell(error) || Promise.reject(error))
      if (isForgotten) journal.commands.delete(sent)
      else sent.outcome = 'ran'
      journal.keeper?.changed()
    }
  }

  private async send(
    sent: SentCommand,
    call: CommandCall,
    signal: AbortSignal | undefined,
    isRekeyed = false,
  ): Promise<unknown> {
    const { connection, sender, onOffline } = this
    const isRepeatable = connection.transport.repeatable ?? false
    const once = async (transport: Transport, context: TransportContext): Promise<unknown> => {
      try {
        return await transport.run!({ key: sent.key, name: call.name, parameters: call.parameters }, context)
      } catch (error) {
        const outcome = error instanceof TransportError ? error.outcome : 'unknown'
        if (outcome !== 'notTried') sent.outcome = outcome === 'unknown' ? outcome : 'sending'
        throw outcome === 'unknown' && !isRepeatable ? unknownOutcome(call.name, error) : error
      }
    }
    const attempt = (): Promise<unknown> => connection.call(once, signal)
    try {
      return await (connection.journal.keeper?.send(attempt, { isRepeatable, onOffline, signal }) ??
        attempt())
    } catch (error) {
      sender.learnClock(error)
      const needsKey =
        error instanceof WithdrawnError || (error instanceof KeyExpiredError && sent.outcome === 'sending')
      if (!needsKey || isRekeyed) throw error
      sent.key = sender.newKey()
      return this.send(sent, call, signal, true)
    }
  }
}
