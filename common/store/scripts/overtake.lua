#!lua
-- Leaves a rival's finished plan for the worker that is still making the job's own.
local job, solved = unpack(ARGV)
local state, plan = unpack(call('HMGET', JOB:format(job), 'state', 'plan'))
if is_live(state) and plan == '' then call('HSET', INPUTS:format(job), 'solved', solved) end
