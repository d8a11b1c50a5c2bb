import { setTimeout as sleep } from 'node:timers/promises'
import type { Backend } from './backends.js'
import { FIRST_ROWS } from './depot.js'
import { Intentions } from './intentions.js'
import { untilAnswered } from './page.js'
import { cellsThatDiffer, fieldIn, type Picture, pictureOf, tagIn, UNKNOWN } from './picture.js'
import type { Run } from './steps.js'
import { User, type World } from './user.js'

/** Two users who both insist could go on for ever, so after this many rounds they give way. */
const ROUNDS_OF_INSISTING = 6
const MOST_ROUNDS = 20
/** How long live updates may take to arrive on a busy machine, in milliseconds. */
const PATIENCE = Number(process.env.MODEL_PATIENCE ?? 30_000)

function behind({ name, page, world }: User, saved: Picture): string[] {
  const shown = page.picture()
  // Rows that share a tag can only be counted, and only by a page that has them all.
  const canCompare = (cell: string) =>
    world.intentions.namesOneRow(tagIn(cell))
      ? page.habits.loads === 'all' || shown.has(cell)
      : page.habits.loads === 'all' && fieldIn(cell) === 'exists'
  return cellsThatDiffer(shown, saved)
    .filter((cell) => shown.get(cell) !== UNKNOWN && canCompare(cell))
    .map((cell) => `${name} sees ${cell} as ${shown.get(cell)}, and it is ${saved.get(cell)}`)
}

async function saveEverything(users: readonly User[], run: Run): Promise<boolean> {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const areDone = []
    for (const user of users)
      areDone.push(await user.catchUp(round < ROUNDS_OF_INSISTING ? run.side : 'theirs'))
    if (!areDone.includes(false)) return true
  }
  return false
}

async function compareScreen(user: User, saved: Picture): Promise<string[]> {
  const { habits, adapter, line } = user.page
  if (habits.isLive) {
    for (const end = Date.now() + PATIENCE; behind(user, saved).length > 0; await sleep(5))
      if (Date.now() > end) return behind(user, saved).map((text) => `live screen differs: ${text}`)
  }
  await untilAnswered(() => adapter.refresh())
  await line.calm()
  return behind(user, saved).map((text) => `differs after a refresh: ${text}`)
}

/** Takes a run's steps, saves what is left, and compares the database and the screens with what the users meant. */
export async function play(backend: Backend, run: Run): Promise<World> {
  await backend.reset()
  const world: World = {
    backend,
    intentions: new Intentions(pictureOf(FIRST_ROWS)),
    isAlone: run.isAlone,
    story: [],
    faults: [],
    counts: { saves: 0, failedSaves: 0, conflicts: 0, restores: 0 },
  }
  const { faults, story } = world
  const users = (run.isAlone ? ['Ann'] : ['Ann', 'Bob']).map(
    (name, i) => new User(name, world, run.habits[i]!),
  )
  try {
    for (const { page } of users) await page.load()
    for (const [i, step] of run.steps.entries()) await users[step.user % users.length]!.take(step, 100 + i)
    story.push('The network is well again.')
    if (!(await saveEverything(users, run))) faults.push('stuck: something can never be saved')
    const saved = pictureOf(await backend.rows())
    faults.push(...world.intentions.judge(saved))
    for (const user of users) if (faults.length === 0) faults.push(...(await compareScreen(user, saved)))
  } catch (error) {
    faults.push(`crash: ${(error as Error).stack}`)
  } finally {
    for (const { page } of users) await page.crash()
  }
  return world
}

/** The faults of a run, with the steps that led to them. */
export function reportOf({ faults, story }: World): string {
  return faults.length === 0 ? '' : [...faults.slice(0, 5), '', ...story].join('\n')
}
