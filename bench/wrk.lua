-- Sends the requests of a file in turn, from a random place. After a check-out, it may check in.
-- Arguments: the file, the place, a prefix for idempotency keys or "-", the check-in, its pattern.
local requests, follow_ups, place = {}, {}, 0
local follow_up, pattern
failures = 0

local function split(line) return line:match("^(%S+) ?(.*)$") end

function init(args)
  wrk.headers["Content-Type"] = "application/json"
  for line in io.lines(args[1]) do
    local path, body = split(line)
    if args[3] ~= "-" then
      local key = args[3] .. #requests
      wrk.headers["Idempotency-Key"], body = key, body:gsub("<key>", key)
    end
    requests[#requests + 1] = body == "" and wrk.format("GET", path) or wrk.format("POST", path, nil, body)
  end
  place, follow_up, pattern = tonumber(args[2]), args[4], args[5]
end

function request()
  if #follow_ups > 0 then return table.remove(follow_ups) end
  place = place % #requests + 1
  return requests[place]
end

local lent = {}

function response(status, _, body)
  if status ~= 200 or body:find('"errors"', 1, true) or body:find('"code"', 1, true) then
    failures = failures + 1
  elseif pattern then
    local first, second = body:match(pattern)
    local loan = first .. " " .. (second or "")
    -- The first reply about a loan is its check-out, and the second its check-in.
    lent[loan] = not lent[loan] or nil
    if lent[loan] then
      local path, template = split(follow_up)
      follow_ups[#follow_ups + 1] = wrk.format("POST", path, nil, template:format(first, second))
    end
  end
end

local threads = {}
function setup(thread) threads[#threads + 1] = thread end

function done(summary, latency)
  local e = summary.errors
  print(('{"perSecond":%f,"p50":%f,"p99":%f,"failures":%d}'):format(
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1000, latency:percentile(99) / 1000,
    threads[1]:get("failures") + e.connect + e.read + e.write + e.timeout))
end
