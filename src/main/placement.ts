import type { Rectangle } from 'electron'

export const leastSize = { width: 960, height: 560 }
const usualSize = { width: 1360, height: 860 }

function overlap(first: Rectangle, second: Rectangle): number {
  const width = Math.min(first.x + first.width, second.x + second.width) - Math.max(first.x, second.x)
  const height = Math.min(first.y + first.height, second.y + second.height) - Math.max(first.y, second.y)
  return Math.max(0, width) * Math.max(0, height)
}

/**
 * Where the window opens: as near to its last place as lies wholly on one screen, or else amid the first.
 * @param screens their work areas, the main one first
 */
export function placeWindow(screens: Rectangle[], last?: Rectangle): Rectangle {
  const [home] = screens
    .filter((screen) => last && overlap(screen, last) > 0)
    .sort((first, second) => overlap(second, last as Rectangle) - overlap(first, last as Rectangle))
  const room = home ?? screens[0]
  const along = (start: 'x' | 'y', size: 'width' | 'height'): [number, number] => {
    const length = Math.min(Math.max((last ?? usualSize)[size], leastSize[size]), room[size])
    const spare = room[size] - length
    const offset = home && last ? Math.max(0, Math.min(last[start] - room[start], spare)) : Math.floor(spare / 2)
    return [room[start] + offset, length]
  }
  const [[x, width], [y, height]] = [along('x', 'width'), along('y', 'height')]
  return { x, y, width, height }
}
