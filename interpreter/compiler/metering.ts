/**
 * Code that counts steps. Counting is a subtraction; polling is a call, around which V8 must forget
 * what it knows and empty its registers. So code polls only where it could otherwise go on for
 * ever, in loops and in functions that call, and other steps wait for the next such place.
 */

export const COUNT_STEP = "--m.fuel;";
export const COUNT_AND_POLL = "if(--m.fuel<0)poll(m);";
