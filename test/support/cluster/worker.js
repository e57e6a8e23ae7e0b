// A worker. It sends the parent 'ready', and then what `onError` is told. It closes when the parent disconnects.
import { startWorker } from 'variates/bullmq';

const onError = ({ message }) => process.connected && process.send(message);
const worker = await startWorker({ ...JSON.parse(process.argv[2]), onError });
process.on('disconnect', () => worker.close());
process.send('ready');
