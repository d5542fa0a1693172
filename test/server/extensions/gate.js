// Lets a test hold a script at a chosen point: `wait` blocks until `open` is called by another run.

let release = null;

export default {
  gate: {
    wait: {
      run: () =>
        new Promise((resolve) => {
          release = resolve;
        }),
    },
    isWaiting: { run: () => release !== null },
    open: {
      run() {
        release();
        release = null;
      },
    },
  },
};
