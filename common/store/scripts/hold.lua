#!lua flags=allow-oom
-- For a commit that found the server full: holds the job until its fragments have left Redis.
-- Returns 0 if none will.
local job = ARGV[1]
local key = JOB:format(job)
local stock, archive = unpack(call('HMGET', key, 'stock', 'archive'))
if (tonumber(stock) or 0) == 0 then return 0 end
-- A stream's reader keeps a job whole for as long as its core lasts.
if not archive and call('HEXISTS', key, 'core') == 1 then call('HSET', key, 'core', 0) end
hold(job)
advance(job)
return 1
