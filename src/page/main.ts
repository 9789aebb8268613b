// The script of the `html` format. It runs in the reader's browser.
import { drawChart } from './chart.ts'
import { connectPanel, markCurrent } from './panel.ts'

document.body.classList.add('live')
connectPanel()
const frame = document.getElementById('chart')
if (frame) {
  drawChart(frame).then(markCurrent, () => {
    frame.textContent = 'The chart could not be drawn. Every stop is listed below.'
  })
}
