-- What the scripts share that keep a job to a few machines, where more would only repeat its search.

-- Workers that share a cache have names with one ending.
local function machine_of(worker)
  return worker:match('[^-]*$')
end

-- For each job that has one, its crew: both a list and a set of machines.
local function crews(time)
  local found = {}
  for _, entry in ipairs(call('ZRANGE', CREWS, time, '+inf', 'BYSCORE')) do
    local job, machine = entry:match('^(%x+):(.*)')
    found[job] = found[job] or {}
    table.insert(found[job], machine)
    found[job][machine] = true
  end
  return found
end

-- The set of running jobs that are closed to a worker.
local function closed_to(worker, time)
  local closed = {}
  for job, crew in pairs(crews(time)) do
    local is_left_out = #crew >= CREW_SIZE and not crew[machine_of(worker)]
    if is_left_out and call('ZSCORE', SERVED, job) then closed[job] = true end
  end
  return closed
end
