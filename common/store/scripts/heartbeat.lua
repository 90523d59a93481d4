#!lua flags=allow-oom
-- Keeps a worker in RQ's registry and renews its lease, if it has one.
local worker, lease_time, job, task = unpack(ARGV, 1, 4)
local key = WORKER:format(worker)
call('HSET', key, 'job', job, 'state', job == '' and 'idle' or 'busy', unpack(ARGV, 5))
call('PEXPIRE', key, lease_time)
call('SADD', ALL_WORKERS, key)
call('SADD', WORKERS, key)
call('SADD', QUEUES, QUEUE)
if job ~= '' then
  call('ZADD', LEASES:format(job), 'XX', now() + lease_time, lease_of(task, worker))
end
