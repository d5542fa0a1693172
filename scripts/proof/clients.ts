const CLIENTS = 16;

/** Has several clients repeat `act`, each one request at a time, for as long as `goesOn`. */
export async function keepBusy(goesOn: () => boolean, act: () => Promise<void>): Promise<void> {
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (goesOn()) {
      await act();
    }
  });
  await Promise.all(clients);
}
