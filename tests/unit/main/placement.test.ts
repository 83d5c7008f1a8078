import fc from 'fast-check'
import { expect, test } from 'vitest'
import { placeWindow } from '../../../src/main/placement'

const laptop = { x: 0, y: 25, width: 1440, height: 875 }
const leftMonitor = { x: -2560, y: -300, width: 2560, height: 1400 }
const onMonitor = { x: -2000, y: -100, width: 1800, height: 1000 }

test('the window returns to its place, or to the main screen when its own is unplugged', () => {
  expect(placeWindow([laptop, leftMonitor], onMonitor)).toEqual(onMonitor)
  expect(placeWindow([laptop], onMonitor)).toEqual(laptop)
  expect(placeWindow([laptop, leftMonitor])).toEqual({ x: 40, y: 32, width: 1360, height: 860 })
})

test('whatever was remembered, the window lies wholly on one screen', () => {
  const number = fc.integer({ min: -4000, max: 4000 })
  const screens = [laptop, leftMonitor, { x: 1440, y: 0, width: 910, height: 472 }]
  const property = fc.property(fc.record({ x: number, y: number, width: number, height: number }), (last) => {
    const { x, y, width, height } = placeWindow(screens, last)
    const holds = (room) =>
      x >= room.x && y >= room.y && x + width <= room.x + room.width && y + height <= room.y + room.height
    return screens.some(holds) && width >= 910 && height >= 472
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})
