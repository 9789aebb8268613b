/** Told how far long work has come. A task ends when `done` reaches `total`. */
export type Progress = (task: string, done: number, total: number) => void

export const SILENT: Progress = () => undefined
