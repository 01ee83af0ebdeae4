export const EXIT = { success: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export type Status = (typeof EXIT)[keyof typeof EXIT];
