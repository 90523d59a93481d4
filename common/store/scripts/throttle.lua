#!lua flags=allow-oom
-- For a commit that found the server full: throttles the job until its fragments have left Redis.
-- Returns 0 if none will.
local job = ARGV[1]
local key = JOB:format(job)
local backlog, archive = unpack(call('HMGET', key, 'stock', 'archive'))
if (tonumber(backlog) or 0) == 0 then return 0 end
-- A stream's reader keeps a job whole for as long as its core lasts.
if not archive and call('HEXISTS', key, 'core') == 1 then call('HSET', key, 'core', 0) end
throttle(job)
advance(job)
return 1
