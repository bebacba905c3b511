openapi: 3.1.0
info:
  title: gr-dsc station API
  version: "1"
  license: {name: GPL-3.0-or-later, identifier: GPL-3.0-or-later}
  description: >-
    api.md is the guide, and formats.md explains the keys of calls, entries and incidents. Later
    releases may add keys to any answer. x-role is the least role that may use a route.
security: [{token: []}, {login: []}]

paths:
  /:
    get:
      summary: The console
      x-role: anyone
      security: []
      responses: {"200": {$ref: "#/components/responses/File"}}
  /assets/{id}:
    parameters: &id [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      summary: One of the console's files
      x-role: anyone
      security: []
      responses: &file
        "200": {$ref: "#/components/responses/File"}
        default: &error {$ref: "#/components/responses/Error"}
  /healthz:
    get:
      summary: Whether the watch is being kept
      x-role: anyone
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /metrics:
    get:
      summary: Prometheus text
      x-role: anyone
      security: []
      responses: *file

  /api/v1/session:
    post:
      summary: Log in, or with the invitation of the first start make the first user
      x-role: anyone
      security: []
      requestBody:
        content:
          application/json:
            schema:
              required: [name, password]
              properties: {name: &text {type: string, maxLength: 10000}, password: *text, invitation: *text}
      responses: &cookies
        "200": {description: It sets cookies, content: {application/json: {schema: {type: object}}}}
        default: *error
    get:
      summary: Who is logged in
      x-role: viewer
      responses:
        "200":
          description: The name is empty for the token
          content:
            application/json:
              schema:
                required: [name, role, tiles, tiles_credit]
                properties:
                  name: *text
                  role: {enum: [viewer, operator]}
                  tiles: &maybe {type: [string, "null"]}
                  tiles_credit: *text
        default: *error
  /api/v1/session/end:
    post: {summary: Log out, x-role: viewer, responses: *cookies}
  /api/v1/live:
    get:
      summary: A WebSocket of the station's state, its status and live audio
      x-role: viewer
      responses: {"101": {description: api.md lists the messages}, default: *error}
  /api/v1/position:
    get:
      summary: How the station takes a typed position
      x-role: viewer
      parameters: [{name: text, in: query, required: true, schema: *text}]
      responses:
        "200":
          description: The position
          content:
            application/json:
              schema:
                required: [position, full_position, latitude_deg, longitude_deg]
                properties:
                  position: *text
                  full_position: *text
                  latitude_deg: &number {type: number}
                  longitude_deg: *number
                  relative: &relative {type: [object, "null"], required: [from, bearing_deg, range_nm, text]}
        default: *error
  /api/v1/coast:
    get:
      summary: The land in one Web Mercator tile, from GSHHG
      x-role: viewer
      parameters:
        - {name: zoom, in: query, required: true, schema: {type: integer, minimum: 1, maximum: 16}}
        - {name: x, in: query, required: true, schema: {type: integer}}
        - {name: "y", in: query, required: true, schema: {type: integer}}
      responses:
        "200":
          description: Land is what lies within an odd number of the rings
          content:
            application/json:
              schema:
                required: [resolution, rings]
                properties:
                  resolution: {enum: [crude, low, intermediate, high, full, null], description: Null if none is installed}
                  rings:
                    type: array
                    items:
                      required: [points, shore_points]
                      properties:
                        points: {type: array, description: "x and y by turns, from the top left. The tile is 1024 across"}
                        shore_points: {type: integer, description: So many from the first are a shore}
        default: *error

  /api/v1/status:
    get:
      summary: The radios, feeds, network and standing alarms
      x-role: viewer
      responses:
        "200": {description: The status, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: *error
  /api/v1/alarms:
    get:
      summary: What is sounding, most urgent first
      x-role: viewer
      responses:
        "200":
          description: The alarms
          content:
            application/json:
              schema:
                required: [sounding]
                properties:
                  sounding:
                    type: array
                    items:
                      required: [sound, number, entry]
                      properties:
                        sound: {enum: [distress, distress_ack, urgency, urgency_ack, equipment, brief]}
                        number: &whole {type: integer, minimum: 0}
                        entry: &entry {$ref: "#/components/schemas/Entry"}
        default: *error
  /api/v1/alarms/silence:
    post:
      summary: Silence the alarms up to a number, or all
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties:
                operator: &operator {type: string, description: Who acts. Required with the token}
                through: *whole
      responses: &logged
        "200": {description: The entry that was logged, content: {application/json: {schema: *entry}}}
        default: *error
  /api/v1/stations/{id}/forget:
    parameters: *id
    post:
      summary: Stop expecting a station that has been retired
      x-role: operator
      requestBody: &who {content: {application/json: {schema: {properties: {operator: *operator}}}}}
      responses: *logged

  /api/v1/incidents:
    get:
      summary: The open incidents, oldest first
      x-role: viewer
      parameters: [{name: state, in: query, description: all adds the last 1000, schema: {enum: [open, all]}}]
      responses:
        "200":
          description: The incidents
          content:
            application/json:
              schema:
                required: [incidents]
                properties: {incidents: {type: array, items: &incident {$ref: "#/components/schemas/Incident"}}}
        default: *error
    post:
      summary: Open an incident that did not come by DSC
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [source]
              properties:
                source: &source {enum: [dsc, voice, telephone, inmarsat, epirb, sart, ais, other]}
                <<: &particulars
                  operator: *operator
                  mmsi: *text
                  nature: *text
                  position: *text
                  utc: *text
                  text: *text
                  hex_id: {type: string, description: "A beacon's, or its whole message, or unknown"}
                  notice: &notice {type: string, description: "A satellite system's alert, of up to 20,000 bytes. It is kept whole"}
                  covert: {enum: [true, false, "yes", "no"], description: "Left out, it is set by a notice of a ship security alert"}
                  bearing_deg: {type: [number, string], description: "Of a radar transponder, true, in place of a position"}
                  range_nm: {type: [number, string]}
                  observer: {type: string, description: "The site or the ship that sees it"}
                  observer_position: {type: string, description: Needed unless that is a site or an MMSI that AIS shows}
      responses: *logged
  /api/v1/incidents/{id}:
    parameters: *id
    get:
      summary: One incident and its timeline
      x-role: viewer
      parameters: [{name: collate, in: query, description: A call that several sites heard stands once, schema: *text}]
      responses:
        "200":
          description: The report
          content:
            application/json:
              schema:
                required: [incident, timeline]
                properties: {incident: *incident, timeline: &entries {type: array, items: *entry}}
        default: *error
  /api/v1/incidents/{id}/corrections:
    parameters: *id
    post:
      summary: Put its particulars right
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties: *particulars
      responses: *logged
  /api/v1/incidents/{id}/merge:
    parameters: *id
    post:
      summary: Make it a part of another incident
      x-role: operator
      requestBody:
        content: {application/json: {schema: {required: [into], properties: {operator: *operator, into: *text}}}}
      responses: *logged
  /api/v1/incidents/{id}/part:
    parameters: *id
    post: {summary: "Let one that was merged stand alone again, or the beacon whose hex ID is given", x-role: operator, requestBody: *who, responses: *logged}
  /api/v1/notices/draft:
    post:
      summary: Find the values in a satellite system's alert. Nothing is logged
      x-role: operator
      requestBody:
        content: {application/json: {schema: {required: [notice], properties: {operator: *operator, notice: *notice, incident: *text}}}}
      responses:
        "200":
          description: The likeliest of each value or null, all the positions and times, and any open incident of that casualty
          content:
            application/json:
              schema:
                required: [source, hex_id, mmsi, nature, position, utc, positions, times, beacon, covert, incident, warnings]
                properties: {positions: {type: array, items: {required: [position, latitude_deg, longitude_deg, line]}}}
        default: *error
  /api/v1/incidents/{id}/phase:
    parameters: *id
    post:
      summary: Declare its phase
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [phase]
              properties: {operator: *operator, phase: &phase {enum: [uncertainty, alert, distress]}}
      responses: *logged
  /api/v1/incidents/{id}/lead:
    parameters: *id
    post:
      summary: Take the lead, or hand it to another centre
      x-role: operator
      requestBody: {content: {application/json: {schema: {properties: {operator: *operator, centre: *text}}}}}
      responses: *logged
  /api/v1/incidents/{id}/notes:
    parameters: *id
    post:
      summary: Add a note to it
      x-role: operator
      requestBody:
        content: {application/json: {schema: {required: [text], properties: {operator: *operator, text: *text}}}}
      responses: *logged
  /api/v1/incidents/{id}/responders:
    parameters: *id
    post:
      summary: Add a unit that helps, or change one. What is left out stays, and "unknown" takes a value back
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [unit]
              properties:
                operator: *operator
                unit: {type: string, description: Its MMSI or its name}
                name: *text
                mmsi: *text
                kind: &unit-kind {enum: [vessel, aircraft, other]}
                task: *text
                state: &unit-state {enum: [alerted, standing_by, proceeding, on_scene, returning, released]}
                coordinator: &yes-or-no {type: [boolean, string]}
                position: *text
                speed_kn: &amount {type: [number, string]}
                eta: {type: string, description: "A time of day in UTC, a date and time, or a wait such as 25 min"}
      responses: *logged
  /api/v1/incidents/{id}/persons:
    parameters: *id
    post:
      summary: Count its persons. A number that is left out stays, and "unknown" takes one back
      x-role: operator
      requestBody:
        content: {application/json: {schema: {properties: {operator: *operator, on_board: *amount, rescued: *amount, missing: *amount}}}}
      responses: *logged
  /api/v1/incidents/{id}/sitreps/draft:
    parameters: *id
    post:
      summary: Its next SITREP as the log fills it, with any part that the body gives in its place. Nothing is logged
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties:
                {operator: *operator, priority: {enum: [routine, safety, urgency, distress]}, to: *text, short: *yes-or-no,
                 identity: *text, position: *text, situation: *text, persons: *text, assistance: *text, rcc: *text,
                 description: *text, weather: *text, actions: *text, search: *text, instructions: *text, plans: *text,
                 additional: *text}
      responses:
        "200":
          description: The form in parts and as text, and how many outputs it would go to
          content:
            application/json:
              schema:
                required: [sitrep_number, priority, to, short, items, text, outputs, revision]
                properties: {items: {type: array, items: {required: [letter, key, title, text]}}}
        default: *error
  /api/v1/incidents/{id}/sitreps:
    parameters: *id
    post:
      summary: Approve a SITREP. It is refused if its number is not the next, or its case is another incident
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [text]
              properties:
                operator: *operator
                text: {type: string, maxLength: 50000}
                revision: {type: string, description: That of the draft. It is then refused if the incident has changed since}
      responses: *logged
  /api/v1/handover:
    get:
      summary: What the next watch must know
      x-role: viewer
      responses:
        "200":
          description: The page in sections and as text, and the last handover
          content:
            application/json:
              schema:
                required: [time, revision, sections, page, last]
                properties:
                  sections: {type: array, items: {required: [title, items]}}
                  last: {type: [object, "null"], required: [time, operator, text]}
        default: *error
    post:
      summary: Take the watch over, which logs the page
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties:
                operator: *operator
                relieved: *text
                text: *text
                revision: {type: string, description: "That of the page. It is then refused if the alerts, calls or faults have changed since"}
      responses: *logged
  /api/v1/incidents/{id}/close:
    parameters: *id
    post:
      summary: Close it
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [outcome]
              properties:
                operator: *operator
                outcome: {enum: [rescued, assisted, false_alert, handed_over, not_found, exercise, other]}
                text: *text
      responses: *logged
  /api/v1/incidents/{id}/ack/draft:
    parameters: *id
    post:
      summary: Show the acknowledgement
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties: &draft
                operator: *operator
                site: {type: string, description: "A site, a group or all. The best site if left out"}
                frequency_hz: {type: number, description: For an answer it is one of the draft's frequencies}
      responses: &drafted
        "200": {description: Nothing was sent, content: {application/json: {schema: {$ref: "#/components/schemas/Draft"}}}}
        default: *error
  /api/v1/incidents/{id}/ack:
    parameters: *id
    post:
      summary: Transmit the acknowledgement
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties: &order
                <<: *draft
                call: {type: object, description: The draft's. The order is refused if the call would now differ}
                as_of: {type: integer, description: The draft's. The order is refused if the call has been ordered since}
      responses: &sent
        "200":
          description: It went out from one site at least
          content:
            application/json:
              schema:
                allOf: [*entry]
                required: [results]
                properties: {results: &results {type: array, items: {$ref: "#/components/schemas/Result"}}}
        default: *error
  /api/v1/incidents/{id}/relay/draft:
    parameters: *id
    post:
      summary: Show a relay
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              properties: {<<: [*draft, &relay {to: *text, area: *text}]}
      responses: *drafted
  /api/v1/incidents/{id}/relay:
    parameters: *id
    post:
      summary: Transmit a relay
      x-role: operator
      requestBody: {content: {application/json: {schema: {properties: {<<: [*order, *relay]}}}}}
      responses: *sent

  /api/v1/calls/waiting:
    get:
      summary: The calls that ask us for an answer, with repeats and receptions
      x-role: viewer
      responses: &calls
        "200":
          description: The calls
          content: {application/json: {schema: {required: [calls], properties: {calls: *entries}}}}
        default: *error
  /api/v1/calls/sent:
    get: {summary: "Our calls that asked for an answer, each with its answer or null", x-role: viewer, responses: *calls}
  /api/v1/calls/waiting/{id}/dismiss:
    parameters: *id
    post: {summary: Take a call off the list unanswered, x-role: operator, requestBody: *who, responses: *logged}
  /api/v1/calls/waiting/{id}/reply/draft:
    parameters: *id
    post:
      summary: Show the reply to a call
      x-role: operator
      requestBody:
        content: {application/json: {schema: {properties: {<<: [*draft, &reply {channel: *text, unable: *text}]}}}}
      responses: *drafted
  /api/v1/calls/waiting/{id}/reply:
    parameters: *id
    post:
      summary: Transmit the reply to a call
      x-role: operator
      requestBody: {content: {application/json: {schema: {properties: {<<: [*order, *reply]}}}}}
      responses: *sent
  /api/v1/calls/draft:
    post:
      summary: Show a call of our own
      x-role: operator
      requestBody:
        content:
          application/json:
            schema:
              required: [kind]
              properties:
                <<:
                  - *draft
                  - &composed
                    kind: {enum: [announcement, individual, position_request, poll, test]}
                    to: *text
                    area: *text
                    category: *text
                    telecommand1: *text
                    telecommand2: *text
                    receive_channel: *text
                    transmit_channel: *text
                    frequency_hz: *number
      responses: *drafted
  /api/v1/calls:
    post:
      summary: Transmit a call of our own
      x-role: operator
      requestBody: {content: {application/json: {schema: {required: [kind], properties: {<<: [*order, *composed]}}}}}
      responses: *sent
  /api/v1/transmissions:
    get:
      summary: The latest orders, and how each site did
      x-role: viewer
      responses:
        "200":
          description: Each is the order's entry, with its result and the sites that heard it
          content:
            application/json:
              schema:
                required: [transmissions]
                properties:
                  transmissions:
                    type: array
                    items:
                      allOf: [*entry, {$ref: "#/components/schemas/Result"}]
                      required: [confirmed_by]
                      properties: {confirmed_by: &names {type: array, items: *text}}
        default: *error

  /api/v1/log:
    get:
      summary: Up to 1000 entries
      x-role: viewer
      parameters:
        - &after {name: after, in: query, description: An entry's number, schema: *whole}
        - &before {name: before, in: query, description: An entry's number, schema: *whole}
        - &limit {name: limit, in: query, schema: *whole}
        - &ordering {name: order, in: query, schema: {enum: [oldest, newest]}}
        - &since {name: since, in: query, schema: *text}
        - &until {name: until, in: query, schema: *text}
        - &day {name: day, in: query, schema: *text}
        - &mmsi {name: mmsi, in: query, schema: *text}
        - &kind {name: kind, in: query, description: Of a call or an event, schema: *text}
        - &site {name: site, in: query, schema: *text}
        - &about {name: incident, in: query, schema: *text}
        - &words {name: text, in: query, description: Anywhere in the entry's printout, schema: *text}
        - {name: collate, in: query, description: "Gives a call once, with its receptions", schema: *text}
      responses:
        "200":
          description: With collate, last_read is the number of the last entry that went into them
          content:
            application/json:
              schema: {required: [entries], properties: {entries: *entries, last_read: {type: [integer, "null"]}}}
        default: *error
  /api/v1/log/export:
    get:
      summary: Up to 200,000 entries, as a file
      x-role: viewer
      parameters:
        [*after, *before, *limit, *ordering, *since, *until, *day, *mmsi, *kind, *site, *about, *words,
         {name: format, in: query, schema: {enum: [printout, csv, json]}}]
      responses: *file
  /api/v1/log/notes:
    post:
      summary: Add a note to the log, or correct an entry
      x-role: operator
      requestBody:
        content:
          application/json:
            schema: {required: [text], properties: {operator: *operator, text: *text, corrects: *text}}
      responses: *logged
  /api/v1/heard:
    get:
      summary: Calls, messages and speech from others, newest first and up to 2000
      x-role: viewer
      parameters:
        - {name: since, in: query, schema: *text}
        - {name: site, in: query, schema: *text}
        - {name: mmsi, in: query, schema: *text}
        - {name: after, in: query, description: An entry's number, schema: *whole}
        - {name: before, in: query, description: An entry's number, schema: *whole}
      responses:
        "200":
          description: Each entry with its sender's range and bearing from the site, and whether there are no older ones
          content:
            application/json:
              schema:
                required: [entries, complete]
                properties: {entries: {type: array, items: {allOf: [*entry], required: [range_nm, bearing_deg]}}}
        default: *error
  /api/v1/statistics:
    get:
      summary: Calls per hour, C/N0, range by bearing and the noise floor
      x-role: viewer
      parameters: [{name: since, in: query, description: A day ago if left out, schema: *text}, {name: site, in: query, schema: *text}]
      responses:
        "200":
          description: They are complete unless the span has over 200,000 entries
          content:
            application/json:
              schema:
                required: [hours, signals, reach, noise, complete]
                properties:
                  hours: {type: array, items: {required: [time, calls, messages]}}
                  signals: {type: array, maxItems: 2000, items: {required: [time, site, cn0_dbhz]}}
                  reach: {type: array, description: The furthest in each 10°, items: {required: [bearing_deg, range_nm, count]}}
                  noise: {type: array, items: {required: [site, frequency_hz, service, points]}}
        default: *error
  /api/v1/waterfall:
    get:
      summary: The last minute of one radio's whole band, in four rows a second
      x-role: viewer
      parameters:
        - {name: radio, in: query, required: true, description: Its name in the status, schema: *text}
        - {name: station, in: query, description: This one if left out, schema: *text}
        - {name: after, in: query, description: The time of the last row that is already known, schema: *text}
      responses:
        "200":
          description: A row's levels are bytes in base64, from the lowest frequency up, in decibels below full scale
          content:
            application/json:
              schema:
                required: [band, watches, rows]
                properties:
                  band: {type: [object, "null"], required: [low_hz, high_hz, audio]}
                  watches: {type: array, items: {required: [service, frequency_hz]}}
                  rows: {type: array, items: {required: [time, levels]}}
        default: *error
  /api/v1/vessels:
    get:
      summary: Up to 20 vessels and aircraft that AIS has placed
      x-role: viewer
      parameters:
        - {name: text, in: query, description: "A part of the name, the call sign or the MMSI", schema: *text}
        - {name: incident, in: query, description: The nearest to it come first, schema: *text}
      responses:
        "200":
          description: The vessels
          content:
            application/json:
              schema:
                required: [vessels]
                properties:
                  vessels:
                    type: array
                    items: &vessel {required: [mmsi, name, latitude_deg, longitude_deg, reported, speed_kn, course_deg]}
        default: *error
  /api/v1/vessels/{id}:
    parameters: *id
    get:
      summary: What is known of one MMSI, and the id of its latest incident
      x-role: viewer
      responses:
        "200":
          description: With its name and call sign if they are known
          content: {application/json: {schema: {required: [mmsi, type, country_name, ais, incident], properties: {ais: *vessel}}}}
        default: *error
  /api/v1/recordings/{id}:
    parameters: *id
    get:
      summary: The WAV file of voice, or a clip's SigMF metadata. A distress call's entry stands for its clip
      x-role: viewer
      responses: *file
  /api/v1/recordings/{id}/samples:
    parameters: *id
    get: {summary: A clip's SigMF data, x-role: viewer, responses: *file}

  /api/v1/speech/clips:
    post:
      summary: Make a clip of a text, or of 16-bit samples at 8 kHz in base64, which may come in pieces
      x-role: operator
      requestBody:
        content:
          application/json:
            schema: {properties: {text: *text, pcm: {type: string}, append_to: *text}}
      responses:
        "200":
          description: The clip, and the words that the synthesiser was given
          content:
            application/json:
              schema:
                required: [id, duration_s, spoken]
                properties: {id: *text, duration_s: *number, spoken: {type: [string, "null"]}}
        default: *error
  /api/v1/speech/clips/{id}:
    parameters: *id
    get: {summary: A clip as a WAV file, x-role: viewer, responses: *file}
  /api/v1/speech/draft:
    post:
      summary: Show where speech would go out, and what to beware of
      x-role: operator
      requestBody: &speech
        content:
          application/json:
            schema:
              required: [channel]
              properties:
                operator: *operator
                channel: *text
                site: *text
                clip: *text
                priority: &priority {enum: [routine, safety, urgency, distress]}
                incident: *text
      responses:
        "200":
          description: The draft
          content:
            application/json:
              schema:
                required: [site, available_sites, channel, frequency_hz, priority, incident, deaf, warnings]
        default: *error
  /api/v1/speech:
    post:
      summary: Send a clip, and answer when it has gone out
      x-role: operator
      requestBody: *speech
      responses:
        "200":
          description: How it went. The entry is the id of its speech_begun
          content:
            application/json:
              schema:
                required: [site, channel, frequency_hz, priority, incident, deaf, state, duration_s, entry]
        default: *error
  /api/v1/speech/stop:
    post:
      summary: Cut short the speech and the NAVTEX of one site, or of every site
      x-role: operator
      requestBody:
        content: {application/json: {schema: {properties: {operator: *operator, site: *text}}}}
      responses:
        "200":
          description: The sites that were told to stop
          content: {application/json: {schema: {required: [sites]}}}
        default: *error
  /api/v1/talk:
    get:
      summary: A WebSocket that carries one transmission of speech
      x-role: operator
      responses: {"101": {description: api.md lists the messages}, default: *error}
  /api/v1/broadcasts/draft:
    post:
      summary: Check a broadcast, and give its schedule and its announcement in words
      x-role: operator
      requestBody: &broadcast
        content:
          application/json:
            schema:
              required: [clip, subject, channel]
              properties:
                operator: *operator
                clip: *text
                announcement_clip: *text
                subject: *text
                priority: *priority
                channel: *text
                sites: {type: array, items: *text, description: In the order of their turns; all if left out}
                from: *text
                until: *text
                every_s: {type: integer}
                times_utc: {type: array, items: *text}
      responses:
        "200":
          description: The draft
          content:
            application/json:
              schema:
                required: [channel, announced_on, announcement, sites, schedule, first_due, warnings]
        default: *error
  /api/v1/broadcasts:
    get:
      summary: The broadcasts that are still due
      x-role: viewer
      responses:
        "200":
          description: Each of its sites has when it is due, and its progress once that has come
          content:
            application/json:
              schema:
                required: [broadcasts]
                properties:
                  broadcasts: &broadcasts
                    type: array
                    items:
                      required: [id, number, station, operator, subject, priority, channel, schedule, sites]
        default: *error
    post:
      summary: Approve a broadcast and its schedule
      x-role: operator
      requestBody: *broadcast
      responses: *logged
  /api/v1/broadcasts/{id}/cancel:
    parameters: *id
    post:
      summary: Cancel one, by the id or number of its approval
      x-role: operator
      requestBody:
        content: {application/json: {schema: {properties: {operator: *operator}}}}
      responses: *logged
  /api/v1/navtex/draft:
    post:
      summary: Read a NAVTEX message back as it would be sent. Nothing is approved
      x-role: operator
      requestBody: &navtex
        content:
          application/json:
            schema:
              properties:
                operator: *operator
                site: &desk {type: string, description: Needed only to tell several desks apart}
                frequency_hz: {type: number, description: The same}
                subject: {type: string, description: "B2, as A. With an incident it is D if left out"}
                text: {type: string, description: "A draft takes any text, and writes one for an incident"}
                priority: {enum: [routine, important, vital], description: "Vital with an incident, and otherwise routine"}
                until: {type: string, description: 42 days from now if left out}
                incident: {type: string, description: "The casualty's MMSI, or the incident's id"}
                message_id: {type: string, description: That of the draft. The approval is refused if it would get another}
      responses:
        "200":
          description: The text is what is to be approved
          content:
            application/json:
              schema:
                required: [site, frequency_hz, station_letter, message_id, text, replacements, priority, until,
                           duration_s, schedule, places, warnings]
                properties:
                  replacements: {type: array, items: {required: [typed, sent]}}
        default: *error
  /api/v1/navtex:
    get:
      summary: The messages that one desk has in force, in the order of a slot
      x-role: viewer
      parameters:
        - {name: site, in: query, schema: *desk}
        - {name: frequency_hz, in: query, schema: {type: integer}}
      responses:
        "200":
          description: While a message is due and has not begun, waiting_for says why
          content:
            application/json:
              schema:
                required: [site, frequency_hz, station_letter, next_slot, slot_used_s, waiting_for, messages]
                properties:
                  messages:
                    type: array
                    items:
                      required: [id, message_id, text, priority, operator, until, duration_s, on_air, last_sent, check]
        default: *error
    post:
      summary: Approve a message. Its text must be as its draft gave it
      x-role: operator
      requestBody: *navtex
      responses: *logged
  /api/v1/navtex/{id}/cancel:
    parameters: *id
    post:
      summary: Cancel one, by its identity, as JA01, or by the id of its approval
      x-role: operator
      requestBody:
        content: {application/json: {schema: {properties: {operator: *operator, site: *desk, frequency_hz: {type: number}}}}}
      responses: *logged

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The file api-token in the data folder}
    login: {type: apiKey, in: cookie, name: dsc_ID, description: Each station has an ID of its own}
  responses:
    File: {description: The file}
    Error:
      description: api.md lists the statuses
      content:
        application/json:
          schema: {required: [error], properties: {error: *text, results: *results, next_site: *maybe}}
    Health:
      description: A feed that is down shows here, and does not fail the watch
      content:
        application/json:
          schema:
            required: [watching, feeds]
            properties:
              watching: &flag {type: boolean}
              feeds: &feeds
                type: array
                items:
                  required: [name, working, messages, waiting, dropped]
                  properties: {name: *text, working: *flag, messages: *whole, waiting: *whole, dropped: *whole}
  schemas:
    Entry:
      description: With the keys of its event
      required: [number, id, time, event, site, frequency_hz, incident, station, exercise, late_s, summary]
      properties:
        number: *whole
        id: *text
        time: &time {type: string, format: date-time}
        event:
          type: string
          description: An entry from a later release may have another
          examples: [heard, message, ordered, sent, failed, dismissed, opened, corrected, phase, escalated, closed, lead, note,
                 silenced, access, equipment, recording, recording_deleted, speech_begun, speech_ended,
                 alarm_signal_sent, broadcast_approved, broadcast_cancelled, broadcast_sent, broadcast_missed,
                 navtex_approved, navtex_cancelled, navtex_begun, navtex_ended, navtex_checked, navtex_missed,
                 merged, parted, responder, persons, sitrep, handover]
        site: *maybe
        frequency_hz: &figure {type: [number, "null"]}
        incident: *maybe
        station: *text
        exercise: *flag
        late_s: *figure
        summary: {type: string}
        service: *maybe
    Result:
      required: [site, state, reason]
      properties: {site: *text, state: {enum: [waiting, sent, failed, unknown]}, reason: *maybe}
    Draft:
      additionalProperties: false
      required: [incident, site, sites, available_sites, frequency_hz, call, printout, warnings, as_of]
      properties:
        incident: {oneOf: [*incident, {type: "null"}]}
        site: *text
        sites: *names
        available_sites: *names
        frequency_hz: *number
        frequencies: {type: array, items: {required: [frequency_hz, can_transmit]}}
        call: {type: object, required: [kind, symbols]}
        printout: *text
        warnings: *names
        as_of: *whole
    Incident:
      type: object
      additionalProperties: false
      required: [id, mmsi, state, phase, source, verified, nature, position, opened, awaits_answer]
      properties:
        id: *text
        mmsi: *maybe
        name: *text
        call_sign: *text
        type: *maybe
        country: *maybe
        country_name: *maybe
        state: {enum: [reported, unacknowledged, acknowledged, cancelled, closed]}
        phase: *phase
        source: *source
        verified: *flag
        nature: *maybe
        position: *maybe
        full_position: *maybe
        later_nature: *maybe
        reported_by: *maybe
        reported_by_name: *text
        reported_by_call_sign: *text
        latitude_deg: *figure
        longitude_deg: *figure
        utc: *maybe
        persons_on_board: *figure
        persons_rescued: *figure
        persons_missing: *figure
        name_sent: *maybe
        relative: *relative
        position_is_own: *flag
        remark: *maybe
        other_positions: {type: array, items: {required: [from, own, time, position, latitude_deg, longitude_deg, range_nm, bearing_deg]}}
        responders:
          type: array
          items:
            required: [unit, name, mmsi, kind, task, state, coordinator, updated, latitude_deg, longitude_deg, reported, by_ais,
                       speed_kn, course_deg, range_nm, bearing_deg, closing, eta]
            properties: {kind: *unit-kind, state: *unit-state}
        coordinator: *maybe
        latest_notes: {type: array, maxItems: 10, items: {required: [time, operator, text, correction]}}
        sitreps: *whole
        last_sitrep: *maybe
        sitrep_due: *maybe
        opened: *time
        alarmed: *time
        reported: *time
        last_heard: *maybe
        awaits_answer: *flag
        late_s: *figure
        lead: *maybe
        track: {type: array, items: {required: [latitude_deg, longitude_deg, reported]}}
        sites: *names
        receptions: {type: array, items: {required: [entry, site, frequency_hz, time, verified, cn0_dbhz, level_dbfs, calls]}}
        frequency_hz: *number
        alerts: *whole
        relays_heard: *whole
        other_calls: *whole
        has_news: *flag
        relays_sent: *whole
        notes: *whole
        acknowledge_from: *maybe
        acknowledge_until: *maybe
        acknowledged_by: *maybe
        acknowledged_by_name: *text
        acknowledged_by_call_sign: *text
        acknowledged_operator: *maybe
        acknowledged_at: *maybe
        alerted_since_acknowledgement: *flag
        escalated: *flag
        outcome: *maybe
        closed_by: *maybe
        closed_at: *maybe
        hex_id: *maybe
        beacons:
          type: array
          items: {required: [hex_id, kind, description, country, mmsi, latitude_deg, longitude_deg, accuracy_m, covert, cancellation, bursts, last_heard]}
        covert: *flag
        may_be_relayed: *flag
        accuracy_m: *figure
        radar: {type: [object, "null"], required: [observer, latitude_deg, longitude_deg, bearing_deg, range_nm, text]}
        merged_into: *maybe
        parts: {type: array, items: {required: [id, summary]}}
        ais: {required: [last, nearest], properties: {last: *vessel, nearest: {type: array, items: *vessel}}}
    Status:
      additionalProperties: false
      required: [name, mmsi, time, exercise, watching, radios, alarms, feeds, network]
      properties:
        name: *text
        voice_name: *text
        mmsi: *text
        time: *time
        exercise: *flag
        watching: *flag
        alarms: *entries
        feeds: *feeds
        network: {type: [object, "null"], required: [connected, caught_up, role, stations, groups]}
        pending_orders: *whole
        unwritten_entries: *whole
        broadcasts: *broadcasts
        voice:
          type: array
          description: One for each radio that hears voice or can speak
          items:
            additionalProperties: false
            properties:
              radio: *text
              site: *text
              station: *text
              hears_hz: {type: array, items: *number}
              bands: {type: array, items: {enum: [vhf, mf_hf]}, description: Those in which it can speak}
              only_hz: {<<: *figure, description: The one frequency of a transceiver that is not tuned}
              working: *flag
              granted: *flag
              deaf: {<<: *flag, description: While it speaks}
              leaves_channel_70: {<<: *flag, description: Its site then has no watch there}
              allows_deaf_broadcasts: *flag
              limit_s: *whole
              overlaps: {type: [array, "null"], items: *text}
              holder: {type: [object, "null"], required: [operator, centre, frequency_hz, priority, broadcast]}
        radios:
          type: array
          description: One for each watch that is listed. The watches of one radio share its name
          items:
            additionalProperties: false
            properties:
              name: *text
              site: *text
              station: *text
              frequency_hz: *number
              service: *text
              receive: *flag
              transmit: *flag
              working: *flag
              reachable: *flag
              granted: *flag
              channel_busy: *flag
              transmitter: {enum: ["off", ready, waiting, on_air]}
              level_dbfs: *figure
              noise_dbfs: *figure
              spectrum_dbfs: {type: array, items: *number, description: Across the middle 24 kHz on VHF}
              hears_channel_16: *flag
              last_call: *maybe
              latitude_deg: *figure
              longitude_deg: *figure
              faults: *names
