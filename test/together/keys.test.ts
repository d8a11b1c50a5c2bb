// A key that people choose can pass from one row to another, and then it no longer says which row is meant.
import { describe, expect, test } from 'vitest'
import { choose, openSite, until } from './site.js'

const { open, elsewhere, elsewhereSeenBy, saved } = await openSite()
const TASKS = ['task1', 'task2', 'task3']

describe('a key that passes to another row while my delete of its last holder has no answer', () => {
  async function handOver() {
    const page = await open({ isLive: true })
    page.Teams.find('A')!.delete()
    await page.failToSave('lostReply')
    await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('B')!.Code = 'A'))
    return page
  }

  test('does not swallow my delete of the new holder’s child', async () => {
    const page = await handOver()
    page.Jobs.find(3)!.delete()
    await page.adapter.save()
    expect(await saved('Jobs')).toEqual([])
  })

  test('does not save my edit of that child as a new row', async () => {
    const page = await handOver()
    page.Jobs.find(3)!.Name = 'mine'
    await page.adapter.save()
    expect([await saved('Jobs', 'Name'), page.Tasks.rows.count]).toEqual([['mine'], 1])
  })

  test('does not add that child again when I undo the delete', async () => {
    const page = await open()
    page.Teams.find('A')!.delete()
    await page.failToSave('lostReply')
    page.history.undo()
    await elsewhere(({ Teams }) => (Teams.find('B')!.Code = 'A'))
    await page.adapter.fill('Jobs')
    await page.failToSave()
    expect(page.Jobs.select().map(({ Tag, rowState }) => `${Tag} ${rowState}`)).toEqual([
      'job1 added',
      'job2 added',
      'job3 unchanged',
    ])
  })
})

test.each([
  ['a new row', ({ Teams }) => Teams.add({ Code: 'C', Tag: 'new' })],
  ['a row with a new key', ({ Teams }) => Object.assign(Teams.find('B'), { Code: 'C' })],
])('%s is refused for the key that they gave my edited row, whose conflict waits', async (_, takeKey) => {
  const page = await open()
  page.Teams.find('A')!.Note = 'mine'
  const rival = takeKey(page)
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'C'))
  const { code, conflicts, issues } = await page.failToSave()
  expect([code, conflicts, issues.map(({ row }) => row)]).toEqual(['Constraint', [], [rival]])
  expect(rival.getColumnError('Code')).toBe("Teams already has a row with Code = 'C'.")
  rival.Code = 'D'
  expect(await choose(page, 'theirs')).toEqual(['bothChanged teamA'])
  expect(page.Teams.find('C')).toMatchObject({ Note: 'mine', rowState: 'unchanged' })
})

test('a row that is saved alone is not saved while another has the key that they gave it', async () => {
  const page = await open()
  const edited = Object.assign(page.Teams.find('A')!, { Note: 'mine' })
  const rival = page.Teams.add({ Code: 'C', Tag: 'new' })
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'C'))
  await expect(page.adapter.save({ rows: [edited] })).rejects.toMatchObject({ code: 'Concurrency' })
  expect([edited.Note, rival.hasErrors]).toEqual(['mine', true])
})

test('live updates drop the rows that my own delete took through a parent which is not loaded', async () => {
  const page = await open({ isLive: true, loads: 'remote' })
  await page.adapter.fill('Tasks')
  expect(page.Jobs.find(3)).toBeUndefined()
  page.Teams.find('B')!.delete()
  await page.adapter.save()
  await until(() => expect(page.Tasks.find(3, 1)).toBeUndefined())
})

test('a row that they deleted leaves without the children of the one that has its key now', async () => {
  const page = await open({ isLive: true })
  // Live updates wait for a fill, and then read all of this at once.
  page.line.nextRead = 'lateReply'
  const late = page.adapter.fill('People')
  await elsewhere(({ Teams, Jobs }) => (Teams.add({ Code: 'C', Tag: 'teamC' }), Jobs.add({ Team: 'C' })))
  await elsewhere(({ Teams }) => (Teams.find('A')!.delete(), (Teams.find('C')!.Code = 'A')))
  page.line.deliver()
  await late
  await until(() => expect(page.Teams.find('A')?.Tag).toBe('teamC'))
  await until(() => expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['B', 'A']))
})

test('a parent’s new key is no move of its child, and does not clash with mine', async () => {
  const page = await open()
  page.Jobs.find(1)!.Team = 'B'
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'Z'))
  const { conflicts } = await page.failToSave()
  expect(conflicts.map(({ isMerged }) => isMerged)).toEqual([true])
  conflicts[0].resolve('theirs')
  await page.adapter.save()
  expect(await saved('Jobs', 'Team')).toEqual(['B', 'B', 'Z'])
})

test('my new row is shown once, although they have changed it before my save’s answer came', async () => {
  const page = await open({ isLive: true })
  await elsewhereSeenBy(page, () => {})
  page.Jobs.add({ Team: 'A', Tag: 'new', Name: 'mine' })
  await page.failToSave('lostReply')
  await elsewhere(({ Jobs }) => (Jobs.find(4)!.Name = 'theirs'))
  await elsewhere(({ Tasks }) => (Tasks.find(1, 1)!.Note = 'seen'))
  await until(() => expect(page.Tasks.find(1, 1)!.Note).toBe('seen'))
  await page.line.calm()
  expect(page.Jobs.select("Tag = 'new'")).toHaveLength(1)
  await page.adapter.save()
  await until(() => expect(page.Jobs.select("Tag = 'new'").map(({ Name }) => Name)).toEqual(['theirs']))
})

describe('a row that they deleted, and whose key they gave to another,', () => {
  const handOver = () => elsewhere(({ Teams }) => (Teams.find('B')!.delete(), (Teams.find('A')!.Code = 'B')))

  test('comes back under my key for it without that other’s children', async () => {
    const page = await open()
    page.Teams.find('B')!.Code = 'K'
    await handOver()
    await page.adapter.fill('Jobs')
    expect(await choose(page, 'mine')).toEqual(['theyDeleted teamB'])
    expect(await saved('Jobs', 'Team')).toEqual(['B', 'B', 'K'])
  })

  test('does not take that other’s children when I delete it too', async () => {
    const page = await open({ loads: 'remote' })
    page.Teams.find('B')!.delete()
    await handOver()
    await page.adapter.fill('Jobs')
    await page.adapter.save()
    expect(await saved('Jobs')).toEqual(['job1', 'job2'])
    expect(page.Jobs.select().map(({ Tag }) => Tag)).toEqual(['job1', 'job2'])
  })
})

test('a delete can be given up although its key has passed along a chain of unsaved rows', async () => {
  const page = await open()
  page.Teams.find('B')!.delete()
  page.Teams.find('A')!.Code = 'B'
  page.Teams.add({ Code: 'A', Tag: 'new' })
  await elsewhere(({ Jobs }) => Jobs.add({ Team: 'B', Tag: 'theirs' }))
  const { conflicts } = await page.failToSave()
  conflicts[0].resolve('theirs')
  expect(page.rowsOf('Teams').map((row) => `${row.get('Tag')} ${row.get('Code')}`)).toEqual([
    'new A',
    'teamA B',
  ])
  expect((await page.failToSave()).code).toBe('Constraint')
  page.set.rejectChanges()
  await page.adapter.refresh()
  expect(page.Teams.select().map(({ Tag }) => Tag)).toEqual(['teamA', 'teamB'])
})

test('a deleted row comes back at its saved key if it had been moved to one that turns out to be taken', async () => {
  const page = await open({ loads: 'details' })
  page.Tasks.find(1, 1)!.Job = 3
  page.jobs.moveLast()
  await page.line.calm()
  page.Jobs.find(3)!.delete()
  expect(await choose(page, 'theirs')).toEqual(['iDeleted job3'])
  expect(await saved('Tasks', 'Job')).toEqual([1, 1, 3])
})

test.each([
  ['is given another', (team) => (team.Code = 'K')],
  ['is deleted', (team) => team.delete()],
])(
  'their new child of a row that I deleted stays its own when the key’s new holder %s',
  async (_, change) => {
    const page = await open()
    page.Teams.find('B')!.delete()
    const team = page.Teams.add({ Code: 'B', Tag: 'new' })
    await elsewhere(({ Jobs }) => Jobs.add({ Team: 'B', Tag: 'theirs' }))
    await page.adapter.fill('Jobs')
    change(team)
    expect(await choose(page, 'theirs')).toEqual(['iDeleted teamB'])
    expect(page.Jobs.find(4)).toMatchObject({ Team: 'B', rowState: 'unchanged' })
  },
)

test('their move of a row holds, although I have passed its new parent’s key on to its old one', async () => {
  const page = await open()
  page.Teams.find('A')!.Code = 'K'
  page.Teams.find('B')!.Code = 'A'
  await elsewhere(({ Jobs }) => (Jobs.find(3)!.Team = 'A'))
  await choose(page, 'theirs')
  expect([await saved('Jobs', 'Team'), page.Jobs.find(3)!.Team]).toEqual([['K', 'K', 'K'], 'K'])
})

test('my move of a row holds when they swap the keys of its old and new parents', async () => {
  const page = await open()
  page.Jobs.find(3)!.Team = 'A'
  await elsewhere(({ Teams }) => (Teams.find('B')!.Code = 'K'))
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'B'))
  await elsewhere(({ Teams }) => (Teams.find('K')!.Code = 'A'))
  await choose(page, 'mine')
  expect([await saved('Jobs', 'Team'), page.Teams.rows.count]).toEqual([['B', 'B', 'B'], 2])
})

test('their new child stays with a row that comes back, and not with the one that gives up its key', async () => {
  const page = await open()
  await elsewhere(({ Jobs }) => Jobs.add({ Team: 'A', Tag: 'theirs' }))
  page.Teams.find('A')!.delete()
  page.Teams.find('B')!.Code = 'A'
  await choose(page, 'theirs')
  expect(await saved('Jobs', 'Team')).toEqual(['A', 'A', 'A', 'B'])
})

test('my new row is put back once, although they gave it another key before they deleted its parent', async () => {
  const page = await open({ isLive: true })
  await elsewhereSeenBy(page, () => {})
  const task = page.Tasks.add({ Job: 3, No: 7, Tag: 'new' })
  await page.failToSave('lostReply')
  task.Note = 'mine'
  await elsewhere(({ Tasks, Teams }) => ((Tasks.find(3, 7)!.No = 8), (Teams.find('A')!.Note = 'seen')))
  await until(() => expect(page.Teams.find('A')!.Note).toBe('seen'))
  await page.line.calm()
  await elsewhere(({ Jobs }) => Jobs.find(3)!.delete())
  await choose(page, 'mine')
  expect(await saved('Tasks')).toEqual(['new', ...TASKS])
})

test('a restored delete asks about a child that they moved away before they deleted its parent too', async () => {
  const first = await open()
  first.Teams.find('B')!.delete()
  await elsewhere(({ Jobs }) => (Jobs.find(3)!.Team = 'A'))
  const page = await first.reload()
  await page.restore()
  await elsewhere(({ Teams }) => Teams.find('B')!.delete())
  expect(await choose(page, 'mine')).toEqual(['iDeleted job3'])
})

test.each([
  ['an unchanged', () => {}],
  ['an edited', (task) => (task.Note = 'mine')],
])(
  'a fill of a whole table shows %s row once after they changed its key, and removes none',
  async (_, edit) => {
    const page = await open()
    const task = page.Tasks.find(1, 1)!
    edit(task)
    await elsewhere(({ Tasks }) => ((Tasks.find(1, 1)!.No = 9), Tasks.find(3, 1)!.delete()))
    await page.adapter.fill('Tasks')
    expect(page.rowsOf('Tasks').map((row) => row.get('Tag'))).toEqual(TASKS)
    expect(page.rowsOf('Tasks')[0]).toBe(task)
  },
)

test.each([
  ['a new row', ({ Teams }) => Teams.add({ Code: 'C', Tag: 'new' }), ['A', 'A', 'B', 'C']],
  [
    'a row with a new key',
    ({ Teams }) => Object.assign(Teams.find('B'), { Code: 'C' }),
    ['A', 'A', 'C', 'K'],
  ],
])('%s that gives way to their row with that key leaves their children behind', async (_, takeKey, teams) => {
  const page = await open({ isLive: true })
  const mine = takeKey(page)
  await elsewhereSeenBy(page, ({ Teams, Jobs }) => (Teams.add({ Code: 'C' }), Jobs.add({ Team: 'C' })))
  await until(() => expect(page.Jobs.rows.count).toBe(4))
  await page.failToSave()
  mine.Code = 'K'
  await page.adapter.save()
  expect(await saved('Jobs', 'Team')).toEqual(teams)
})

test('deleting my new row does not delete the children of their row with that key', async () => {
  const page = await open()
  const mine = page.Teams.add({ Code: 'C' })
  page.Jobs.add({ Team: 'C', Tag: 'mine' })
  await elsewhere(({ Teams, Jobs }) => (Teams.add({ Code: 'C' }), Jobs.add({ Team: 'C', Tag: 'theirs' })))
  await page.adapter.fill('Jobs')
  mine.delete()
  await page.adapter.save()
  expect(await saved('Jobs')).toEqual(['job1', 'job2', 'job3', 'theirs'])
})

test('a row that they moved out of a parent, in the save that deleted that parent, is not taken for deleted', async () => {
  const page = await open()
  page.Tasks.find(1, 2)!.Note = 'mine'
  await elsewhere(({ Tasks }) => (Tasks.find(1, 2)!.Job = 2))
  await elsewhere(({ Tasks, Jobs }) => ((Tasks.find(2, 2)!.Job = 3), Jobs.find(2)!.delete()))
  expect(await choose(page, 'theirs')).toEqual(['bothChanged task2'])
  expect(page.Tasks.find(3, 2)).toMatchObject({ Note: 'mine', rowState: 'unchanged' })
})

test('a gone row that is kept for my work does not turn into the one that they gave its key', async () => {
  const page = await open()
  page.Tasks.add({ Job: 3, No: 2, Tag: 'new' })
  await elsewhere(({ Teams }) => Teams.find('B')!.delete())
  const { conflicts } = await page.failToSave()
  await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'B'))
  await page.adapter.refresh()
  expect(conflicts[0].row.get('Tag')).toBe('teamB')
  conflicts[0].resolve('theirs')
  await page.adapter.refresh()
  expect(page.Teams.select().map(({ Tag }) => Tag)).toEqual(['teamA'])
})

test('live updates leave children with the row that took the key of one whose edit I then gave up', async () => {
  const page = await open({ isLive: true })
  page.Teams.find('B')!.Name = 'mine'
  await elsewhereSeenBy(page, ({ Teams }) => ((Teams.find('B')!.Code = 'C'), (Teams.find('A')!.Code = 'B')))
  await until(() => expect(page.Jobs.find(1)!.Team).toBe('B'))
  page.set.rejectChanges()
  await until(() => expect(page.Teams.find('C')?.Tag).toBe('teamB'))
  await until(() => expect(page.Jobs.select().map(({ Team }) => Team)).toEqual(['B', 'B', 'C']))
})

test('a restored save that was refused asks about a child that they have moved away since', async () => {
  const first = await open()
  first.Teams.find('B')!.delete()
  await elsewhere(({ Teams }) => (Teams.find('B')!.Note = 'theirs'))
  await first.failToSave('lostReply')
  await elsewhere(({ Teams, Jobs }) => ((Jobs.find(3)!.Team = 'A'), Teams.find('B')!.delete()))
  const page = await first.reload()
  await page.restore()
  expect(await choose(page, 'mine')).toEqual(['iDeleted job3'])
})

test('a restored delete hides its row under their new key, although the draft’s save meets a conflict', async () => {
  const first = await open()
  first.People.find(1)!.Name = 'mine'
  await elsewhere(({ People, Teams }) => ((People.find(1)!.Name = 'theirs'), (Teams.find('B')!.Code = 'K')))
  await first.failToSave('lostReply')
  first.Teams.find('B')!.delete()
  const page = await first.reload()
  await page.restore()
  await until(() => expect(page.Teams.select().map(({ Tag }) => Tag)).toEqual(['teamA']))
})

describe.each([
  ['given a new key', (team) => (team.Code = 'K')],
  ['deleted', (team) => team.delete()],
])('a child whose change is rejected, when its parent was %s and another has that key,', (_, leave) => {
  async function passOn() {
    const page = await open()
    const job = page.Jobs.find(2)!
    leave(page.Teams.find('A'))
    page.Teams.find('B')!.Code = 'A'
    await page.drafts.flush()
    job.rejectChanges()
    return page
  }

  test('stays with that other through one reload after another', async () => {
    let page = await passOn()
    for (let reloads = 0; reloads < 2; reloads++) {
      page = await page.reload()
      expect(await page.restore()).toEqual([])
      expect(page.Jobs.find(2)).toMatchObject({ Team: 'A', rowState: 'unchanged' })
    }
  })

  test.each([
    ['changed', (job) => (job.Name = 'theirs'), 'theirs'],
    ['deleted', (job) => job.delete(), undefined],
  ])('is not brought back as it was when they have %s it since', async (_, change, name) => {
    const first = await passOn()
    await elsewhere(({ Jobs }) => change(Jobs.find(2)))
    const page = await first.reload()
    await page.restore()
    expect(page.Jobs.find(2)?.Name).toBe(name)
  })

  test('leaves no draft once the parents’ changes are rejected too', async () => {
    const first = await passOn()
    await first.drafts.flush()
    first.set.rejectChanges()
    expect((await first.reload()).drafts.store.getState().found).toEqual([])
  })
})

describe('when both sides give a parent a new key,', () => {
  async function rekey(alsoTheirs?) {
    const page = await open()
    page.Teams.find('A')!.Code = 'K'
    page.Jobs.find(1)!.Name = 'mine'
    await elsewhere((tables) => ((tables.Teams.find('A')!.Code = 'L'), alsoTheirs?.(tables)))
    return page
  }

  test.each([
    ['mine', 'K'],
    ['theirs', 'L'],
  ])('one choice of %s takes its children along', async (side, key) => {
    const page = await rekey()
    expect(await choose(page, side)).toEqual(['bothChanged teamA'])
    expect(await saved('Jobs', 'Team')).toEqual(['B', key, key])
    expect([(await saved('Jobs', 'Name')).at(-1), page.set.hasChanges()]).toEqual(['mine', false])
  })

  test('a child’s own clash is asked about next', async () => {
    const page = await rekey(({ Jobs }) => (Jobs.find(1)!.Name = 'theirs'))
    for (const conflict of (await page.failToSave()).conflicts) conflict.resolve('mine')
    const [{ row, fields }, ...others] = (await page.failToSave()).conflicts
    const disputed = fields.filter(({ state }) => state === 'conflict').map(({ column }) => column.name)
    expect([row.Tag, disputed, others]).toEqual(['job1', ['Name'], []])
  })

  test('a deleted child waits with its whole family', async () => {
    const page = await rekey(({ Tasks }) => (Tasks.find(1, 1)!.Name = 'theirs'))
    page.Jobs.find(1)!.delete()
    for (const conflict of (await page.failToSave()).conflicts) conflict.resolve('mine')
    expect(page.Tasks.find(1, 1)).toBeUndefined()
    expect(await choose(page, 'theirs')).toEqual(['iDeleted task1'])
  })

  test('a child that they moved elsewhere is asked about at once', async () => {
    const page = await rekey(({ Jobs }) => (Jobs.find(2)!.Team = 'B'))
    expect(await choose(page, 'theirs')).toEqual(['bothChanged teamA', 'bothChanged job2'])
    expect(await saved('Jobs', 'Team')).toEqual(['B', 'B', 'L'])
  })
})

describe('when I ask for their key, which another of my rows has,', () => {
  async function askForTheirs() {
    const page = await open()
    page.Teams.find('A')!.Code = 'K'
    const rival = page.Teams.add({ Code: 'C', Tag: 'new' })
    await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'C'))
    const [conflict] = (await page.failToSave()).conflicts
    expect(() => conflict.resolve('theirs')).toThrow("Teams already has a row with Code = 'C'.")
    return { page, rival, next: await page.failToSave() }
  }

  test('the next save marks that row, and the choice works once it is mended', async () => {
    const { page, rival, next } = await askForTheirs()
    expect([next.conflicts, next.issues.map(({ row }) => row)]).toEqual([[], [rival]])
    rival.Code = 'D'
    expect(await choose(page, 'theirs')).toEqual(['bothChanged teamA'])
    expect([await saved('Teams', 'Code'), await saved('Jobs', 'Team')]).toEqual([
      ['B', 'C', 'D'],
      ['B', 'C', 'C'],
    ])
  })

  test('the save after that lets me keep my own instead', async () => {
    const { page } = await askForTheirs()
    expect(await choose(page, 'mine')).toEqual(['bothChanged teamA'])
    expect(await saved('Jobs', 'Team')).toEqual(['B', 'K', 'K'])
  })
})

describe('a row is shown once', () => {
  const tags = (page) => page.Teams.select().map(({ Tag }) => Tag)

  test('when they change its key twice while I am editing it', async () => {
    const page = await open({ isLive: true })
    page.Teams.find('A')!.Name = 'mine'
    await elsewhereSeenBy(page, ({ Teams }) => (Teams.find('A')!.Code = 'K'))
    await elsewhere(({ Teams }) => ((Teams.find('K')!.Code = 'L'), Teams.add({ Code: 'K', Tag: 'new' })))
    await until(() => expect(tags(page)).toContain('new'))
    expect(tags(page).sort()).toEqual(['new', 'teamA', 'teamB'])
  })

  test('when they change its key, and I refresh after undoing an edit whose save has no answer', async () => {
    const page = await open()
    page.Teams.find('A')!.Name = 'mine'
    await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'K'))
    await page.failToSave('lostReply')
    page.history.undo()
    await page.adapter.refresh()
    expect(tags(page).sort()).toEqual(['teamA', 'teamB'])
    await page.adapter.save()
    await page.adapter.refresh()
    expect(page.Teams.select().map(({ Code }) => Code)).toEqual(['B', 'K'])
  })
})

test.each([
  ['mine', ['K']],
  ['theirs', ['B']],
])(
  'a delete that meets their new child, and a gone row at its new key, can be settled as %s',
  async (side, left) => {
    const page = await open()
    page.Teams.find('B')!.Code = 'K'
    page.Teams.find('A')!.delete()
    await elsewhere(({ Tasks }) => Tasks.add({ Job: 1, No: 3, Tag: 'theirs' }))
    await page.adapter.fill('Tasks')
    await elsewhere(({ Teams }) => Teams.find('B')!.delete())
    await elsewhere(({ Teams }) => (Teams.find('A')!.Code = 'B'))
    expect(await choose(page, side)).toEqual(['theyDeleted teamB', 'iDeleted teamA'])
    expect(await saved('Teams', 'Code')).toEqual(left)
  },
)

test('my delete of a gone row does not ask about the children of the one that has its key now', async () => {
  const page = await open()
  await elsewhere(({ Teams }) => (Teams.find('A')!.delete(), (Teams.find('B')!.Code = 'A')))
  page.Teams.find('A')!.delete()
  await page.adapter.fill('Jobs')
  await page.adapter.save()
  expect([await saved('Jobs'), page.Jobs.select().map(({ Tag }) => Tag)]).toEqual([['job3'], ['job3']])
})

test('a child that I moved to a row stays with it when I put that row back under a new key', async () => {
  const page = await open()
  await elsewhere(({ Teams }) => Teams.find('B')!.delete())
  page.Jobs.find(1)!.Team = 'B'
  page.Teams.find('B')!.Code = 'K'
  expect(await choose(page, 'mine')).toEqual(['theyDeleted teamB'])
  expect(await saved('Jobs', 'Team')).toEqual(['A', 'K', 'K'])
})

test('a row whose new key a waiting row still has here waits too', async () => {
  const page = await open()
  page.Teams.find('A')!.delete()
  page.Teams.find('B')!.Name = 'mine'
  const rival = page.Teams.add({ Code: 'C', Tag: 'new' })
  await elsewhere(({ Teams }) => ((Teams.find('B')!.Code = 'C'), (Teams.find('A')!.Code = 'B')))
  const { conflicts, issues } = await page.failToSave()
  expect([conflicts, issues.map(({ row }) => row)]).toEqual([[], [rival]])
  rival.Code = 'D'
  await choose(page, 'mine')
  expect([await saved('Teams', 'Code'), await saved('Jobs')]).toEqual([['C', 'D'], ['job3']])
})
