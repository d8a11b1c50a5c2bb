import { UndoError } from 'rowbind'
import { describe, expect, test, vi } from 'vitest'
import { diffGramBackend, resourcesBackend } from '../model/backends.js'
import { thrownBy } from '../shop.js'
import { openSite, until } from './site.js'

const { open, elsewhere, elsewhereSeenBy, saved, backendWith } = await openSite()
const JOBS = ['job1', 'job2', 'job3']

describe('a save with no answer that is taken back', () => {
  test.each(['undo', 'rejectChanges'])('is withdrawn after %s, and a late copy does nothing', async (way) => {
    const page = await open({ loads: 'details' })
    page.Jobs.find(3)!.delete()
    await page.failToSave('lateCopy')
    expect(page.adapter.store.getState().unsettled).toBe(true)
    if (way === 'rejectChanges') page.set.rejectChanges()
    else {
      expect(thrownBy(() => page.history.undo())).toMatchObject({
        reason: 'childrenNotLoaded',
        lostTables: ['Tasks'],
      })
      page.history.undo()
    }
    expect(await page.adapter.save()).toEqual({ inserted: 0, updated: 0, deleted: 0 })
    page.line.deliver()
    await page.line.calm()
    expect([await saved('Jobs', 'ID'), await saved('Tasks')]).toEqual([
      [1, 2, 3],
      ['task1', 'task2', 'task3'],
    ])
    expect(page.adapter.store.getState().unsettled).toBe(false)
  })

  test('is reversed if it had been applied', async () => {
    const page = await open()
    page.Jobs.add({ Tag: 'new' })
    await page.failToSave('lostReply')
    page.history.undo()
    await page.adapter.save()
    expect(await saved('Jobs')).toEqual(JOBS)
  })

  test('is saved once after an undo and a redo', async () => {
    const page = await open()
    page.Jobs.add({ Tag: 'new' })
    await page.failToSave('lostReply')
    page.history.undo()
    page.history.redo()
    await page.adapter.save()
    expect(await saved('Jobs')).toEqual([...JOBS, 'new'])
  })
})

test.each([
  ['lostReply', 'unconfirmed'],
  ['lostRequest', undefined],
] as const)('after a %s, a repeat under another sign-in saves a row once', async (fault, kind) => {
  let user = 'ann'
  const page = await open({ backend: backendWith({ identify: () => user }) })
  page.Jobs.add({ Tag: 'new' })
  await page.failToSave(fault)
  user = 'bob'
  await page.adapter.save().catch(() => {})
  expect([page.adapter.store.getState().conflicts[0]?.kind, await saved('Jobs')]).toEqual([
    kind,
    [...JOBS, 'new'],
  ])
})

describe.each([
  ['resources', resourcesBackend()],
  ['DiffGrams', diffGramBackend()],
])('over %s', (_, backend) => {
  const start = async () => (await backend.reset(), open({ backend }))

  test.each([
    ['Jobs', { Tag: 'new' }],
    ['Teams', { Code: 'N', Tag: 'new' }],
  ] as const)('an insert into %s that may be under way is not sent again unasked', async (table, values) => {
    const page = await start()
    page.set.getTable(table).add(values)
    expect((await page.failToSave('lateCopy')).code).toBe('OutcomeUnknown')
    expect(thrownBy(() => page.history.undo())).toBeInstanceOf(UndoError)
    page.history.undo()
    page.history.redo()
    expect((await page.failToSave()).conflicts.map(({ kind }) => kind)).toEqual(['unconfirmed'])
    expect(await saved(table, 'Tag', backend)).not.toContain('new')
  })

  test('a draft does not repeat a save that had no answer', async () => {
    const first = await start()
    first.Jobs.add({ Tag: 'new' })
    void first.failToSave('lateReply')
    await first.line.calm()
    const second = await first.reload()
    await second.restore()
    expect((await second.failToSave()).conflicts.map(({ kind }) => kind)).toEqual(['unconfirmed'])
    expect(await saved('Jobs', 'Tag', backend)).toEqual([...JOBS, 'new'])
  })

  test('an update of unknown outcome that is undone does not stay saved', async () => {
    const page = await start()
    page.Jobs.find(1)!.Name = 'slip'
    page.line.nextWrite = 'lostReply'
    await page.adapter.save().catch(() => {})
    page.history.undo()
    await page.adapter.save()
    expect(await saved('Jobs', 'Name', backend)).toEqual(JOBS.map((tag) => `${tag} name`))
  })
})

test("finding a save by its row does not put someone else's later change under an edit", async () => {
  const backend = diffGramBackend()
  await backend.reset()
  const [page, other] = [await open({ backend }), await open({ backend })]
  page.Jobs.find(1)!.Note = 'mine'
  page.line.nextRead = 'lostRequest'
  await page.failToSave('lostReply')
  await other.adapter.refresh()
  other.Jobs.find(1)!.Name = 'theirs'
  await other.adapter.save()
  page.Jobs.find(1)!.Name = 'mine'
  await page.failToSave()
  expect(await saved('Jobs', 'Name', backend)).toContain('theirs')
})

describe('a restored draft', () => {
  test('deletes a row whose unanswered save had changed its key', async () => {
    const first = await open()
    const team = first.Teams.find('B')!
    team.Code = 'Z'
    await first.failToSave('lostReply')
    team.delete()
    const second = await first.reload()
    expect(await second.restore()).toEqual([])
    await second.adapter.save()
    expect(await saved('Teams')).toEqual(['teamA'])
  })

  test('does not delete what has been typed on this page since', async () => {
    const first = await open()
    first.Jobs.find(1)!.delete()
    const second = await first.reload()
    const task = second.Tasks.add({ Job: 1, No: 7 })
    expect((await second.restore()).map(({ reason }) => reason)).toContain('changed')
    expect([task.rowState, second.Jobs.find(1)!.rowState]).toEqual(['added', 'unchanged'])
  })

  test("does not put an old answer over someone else's later change", async () => {
    const first = await open()
    first.Jobs.find(1)!.Note = 'mine'
    await first.failToSave('lostReply')
    await elsewhere(({ Jobs }) => (Jobs.find(1)!.Note = 'theirs'))
    const second = await first.reload()
    await second.restore()
    await vi.waitFor(() =>
      expect([second.Jobs.find(1)!.Note, second.set.hasChanges()]).toEqual(['theirs', false]),
    )
  })
})

test.each([
  ['lostReply', 'N'],
  ['lostRequest', 'B'],
] as const)(
  'after a %s, dropping a new row’s copy leaves its moved child as the server has it',
  async (fault, team) => {
    const backend = diffGramBackend()
    await backend.reset()
    const page = await open({ backend })
    page.Teams.add({ Code: 'N', Tag: 'new' })
    page.Jobs.find(2)!.Team = 'N'
    Object.assign(page.Jobs.find(3)!, { Team: 'N', Name: 'mine' })
    const { conflicts } = await page.failToSave(fault)
    conflicts[0].resolve('theirs')
    await page.adapter.save()
    await page.adapter.refresh()
    expect([page.Jobs.find(2)!.Team, page.Jobs.find(3)!.Team]).toEqual([team === 'N' ? 'N' : 'A', team])
    expect(await saved('Jobs', 'Name', backend)).toContain('mine')
  },
)

test('live updates bring their new row although it looks like mine, and its read began before my save', async () => {
  const page = await open({ isLive: true })
  await elsewhereSeenBy(page, () => {})
  page.line.nextRead = 'lateReply'
  await elsewhere(({ Jobs }) => Jobs.add({ Team: 'A', Name: 'same' }))
  await until(() => expect(page.line.nextRead).toBeUndefined())
  await page.line.calm()
  page.Jobs.add({ Team: 'A', Name: 'same' })
  await page.failToSave('lostReply')
  page.line.deliver()
  await page.line.calm()
  await page.adapter.save()
  await until(() => expect(page.Jobs.select("Name = 'same'")).toHaveLength(2))
})

test('a restore leaves an open edit of a drafted row open', async () => {
  const first = await open()
  first.Teams.find('A')!.Name = 'drafted'
  const page = await first.reload()
  const team = page.Teams.find('A')!
  team.beginEdit()
  team.Note = 'typed'
  expect(await page.restore()).toEqual([])
  team.endEdit()
  expect([team.Name, team.Note]).toEqual(['drafted', 'typed'])
})
