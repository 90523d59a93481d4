#!lua flags=allow-oom
-- For a worker that finds itself repeating the search of other machines: enters its machine in the
-- job's crew for a while. Returns how many places are left, or -1 if it got none.
local job, machine = ARGV[1], machine_of(ARGV[2])
local time, lease_time = now(), tonumber(ARGV[3])
call('ZREMRANGEBYSCORE', CREWS, '-inf', time)
local crew = crews(time)[job] or {}
if #crew >= CREW_SIZE and not crew[machine] then return -1 end
call('ZADD', CREWS, time + lease_time, job .. ':' .. machine)
call('PEXPIRE', CREWS, lease_time)
return CREW_SIZE - #crew - (crew[machine] and 0 or 1)
