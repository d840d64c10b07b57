// Part of every module. The memory below this address holds the module's constants.
export const heapBase: usize = __heap_base;
