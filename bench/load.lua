-- Sends the requests of a file in turn. Each line is a path, a tab and a JSON body.
local requests, sent = {}, 0

function init(args)
  for line in io.lines(args[1]) do
    local path, body = line:match("([^\t]+)\t(.*)")
    requests[#requests + 1] = { path = path, body = body, fixed = not body:find("{{n}}", 1, true) }
  end
  run, keyed = args[2], args[3] == "keyed"
end

function request()
  sent = sent + 1
  local next = requests[sent % #requests + 1]
  if keyed or not (next.fixed and next.bytes) then
    -- {{n}} stands for text that no other request has.
    local body = next.body:gsub("{{n}}", run .. "-" .. sent)
    local headers = { ["Content-Type"] = "application/json" }
    -- Random first, as a client's keys are, so that they spread over the index.
    if keyed then headers["Idempotency-Key"] = string.format("%08x-%s-%d", math.random(0, 2 ^ 31 - 1), run, sent) end
    next.bytes = wrk.format("POST", next.path, headers, body)
  end
  return next.bytes
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"requests":%d,"errors":%d,"p50":%f,"p99":%f}\n', summary.requests,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
