#!lua flags=no-writes
-- One consistent look at a job, for a `Survey`. Returns nothing if there is no trace of it.
local job = ARGV[1]
local fields = call('HGETALL', JOB:format(job))
if #fields == 0 and not call('ZSCORE', JOBS, job) then return {} end

local time, expired = now(), {}
local leases = call('ZRANGE', LEASES:format(job), '-inf', time, 'BYSCORE', 'WITHSCORES')
for i = 1, #leases, 2 do
  local losses = call('HGET', LOSSES:format(job), leases[i]:match('^%x*'))
  table.insert(expired, {leases[i], tonumber(leases[i + 1]), tonumber(losses) or 0})
end
return {
  time, fields, expired,
  call('ZCARD', LEASES:format(job)),
  math.min(call('LLEN', QUEUED:format(job)), call('LLEN', QUEUE) + call('LLEN', INTERMEDIATE))
    + call('LLEN', THROTTLED:format(job)),
  call('ZSCORE', SERVED, job) and 1 or 0,
  call('HEXISTS', OPEN:format(job), MOVE), call('EXISTS', READER:format(job)),
  call('HLEN', TASKS:format(job)), call('HLEN', OPEN:format(job)),
  call('LLEN', LOG:format(job)) + cut_of(job), call('EXISTS', INPUTS:format(job)),
}
