/** The helpers that a support.eta of an earlier release may replace or call, as that had them all in one file. */
export const RELEASED_HELPERS = new Set(
  `
  CURRENT_ROUTE DEEPEST FIRST_EVENT_MS HOP_BY_HOP LINGER_MS MISFIT MOST_MISFITS ORIGIN PLACEHOLDER
  PROBLEM_TYPE ROUTE_ENTRY Refusal SENT_UNREAD STATUS_TITLES Setup UPLOAD_LIMIT aBigint aBoolean
  aDate aFile aNull aNumber aString absent absentField addCheck addFirstHook addLast addStrategy
  afterResponse allButLast always among andThen answer answerFailure anyButNull anyOf anything
  areFew arrayOf asBigint asBoolean asNode asNumber asString attachment automaticOptions baseOf
  blame blobResponse bound buildUrl charactersIn check checkInternals checkSegment chunkReader
  closestOf closestTo compile complete converted cookiesOf counted createReferee currentRoute
  dateFormat dateTimeFormat decoded defaulted defaults deferred deliver deliverValue descend
  describing dispatcher distanceOf divertParamCallbacks dropSlash emailFormat endsByItself
  enterLayer entranceTo eventOf eventStream exactly exclusiveMaximum exclusiveMinimum
  explainBadJson explainer extraOf failureHandler fieldsBefore fieldsOfText fill fillsHole fitted
  fitting foreign formFields fromBody fromCookie fromHeader fromPart fromQuery fromRoute gathered
  has hasAnswered hasBody hasExtraSlash headOnly headerItems headersOfError hideFromOptions
  hideUpload holdParamCallbacks holding host hostFrom ifAny inAnyCase inPlaceOf inject insideOf
  instancesFor internal ipv4Format ipv6Format isCalendarDate isDecoded isFields isForm isIpv4
  isIpv6 isMultipart isNumeric isOfOtherKind isPlainly isResponse isStream isThenable isUnderWay
  itemsOfText keepSlashes keyed lastOf latest layersOf lazy leftUnparsed limited listOf listShape
  listening located locatorOf locators looseParts looseShape loosely made matchedLayers matching
  maxItems maxLength maximum maybe members mergedHeader methodFinder methodOf methodsOf minItems
  minLength minimum misfit model models mountOn multipleOf nameParamsFirst namesIn neighboursOf
  noFields nodeRequestOf noteForeign nothing nullable numberFor objectOf objectsOf oneOf only
  opened optional originFor originOf otherField otherMethods outlinesAt owns paramCallbacks
  paramCallbacksOf paramsIfPassing paramsIn parsedBody parsedBy partOf partsOf passRejection
  pathIndex pathOf payloadOf pick plain plainNumber plainText port pour preparedBy problemText
  provided providedValues putField readArguments readBack readUpload readerOf readyForEvents
  readyForNesting recordOf refuseBody refuseOtherMethods refusingBy register remembering
  requestMaker requestMethod requestOrigin rest rethrow routeAdder routerSettingsOf routesOf
  routing runSteps runTerminate scalar scheme segment send sendResult sending serves services
  setParams setPart setResponseHeader setStatus shapeUnder shared showLayers showRouters
  soundResponse stagingApp status step stepsOf taggedBy takeParamCallbacks takenUpload templated
  textFormat theContext theNext theRequest theResponse theSignal toError trim trimmed
  trimmedEvents trimmedResult trimmedValue tupleOf typed unbracketed uniqueItems unlessAnswered
  upload uploadedChunks uriFormat uuidFormat validate validateText validated variable
  waitingCallbacks wasPassedOver when whenClientLeaves whenClosed where whole wholeName
  wholeNumber withArguments withArgumentsOnly withFields withItems withPreparedHeaders wouldPass
  wrongMethod
  `
    .trim()
    .split(/\s+/),
);
