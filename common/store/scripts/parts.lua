#!lua flags=no-writes
-- The names of a job's parts in the archive, and how many entries of its log they hold. A
-- transaction would do, but a full server refuses one.
local job = ARGV[1]
local unloaded = tonumber(call('HGET', JOB:format(job), 'unloaded')) or 0
return {call('LRANGE', PARTS:format(job), 0, -1), unloaded}
