CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.attempts (
    id text NOT NULL,
    evaluation_id text NOT NULL,
    worker_id text NOT NULL,
    state text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    lease_until timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    outcome text,
    fault text,
    reason text NOT NULL,
    log text NOT NULL,
    seconds double precision
);


CREATE TABLE public.estimates (
    study_id text NOT NULL,
    step integer NOT NULL,
    evaluations integer NOT NULL,
    estimate json NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.evaluations (
    id text NOT NULL,
    study_id text NOT NULL,
    number integer NOT NULL,
    u json NOT NULL,
    inputs json NOT NULL,
    digest text NOT NULL,
    source text,
    state text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    outcome text,
    outputs json NOT NULL,
    reason text NOT NULL,
    finished_at timestamp with time zone,
    finish_order integer,
    place integer,
    crashes integer NOT NULL,
    deaths integer NOT NULL,
    presumed boolean NOT NULL,
    faulted_at timestamp with time zone,
    faulted_on text,
    publications integer NOT NULL,
    publish_at timestamp with time zone NOT NULL,
    mechanism text
);


CREATE TABLE public.offers (
    worker_id text NOT NULL,
    model text NOT NULL,
    fingerprint text NOT NULL,
    seats integer,
    proven_at timestamp with time zone,
    outages integer NOT NULL,
    crashes integer NOT NULL,
    crashing_since timestamp with time zone,
    rest_until timestamp with time zone,
    last_words text NOT NULL
);


CREATE TABLE public.studies (
    id text NOT NULL,
    key text,
    name text NOT NULL,
    definition json NOT NULL,
    model text NOT NULL,
    fingerprint text,
    budget integer NOT NULL,
    status text NOT NULL,
    message text,
    created_at timestamp with time zone NOT NULL,
    target_beta double precision,
    family text NOT NULL,
    fresh boolean NOT NULL,
    origin json,
    verification json,
    file text,
    news integer NOT NULL,
    news_seen integer NOT NULL,
    declined integer NOT NULL,
    ending boolean NOT NULL,
    steps integer NOT NULL,
    learner_state json,
    step_seconds double precision,
    run_seconds double precision,
    claimed_at timestamp with time zone,
    fence integer NOT NULL,
    lease_until timestamp with time zone
);


CREATE TABLE public.tokens (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);


CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    stopping boolean NOT NULL,
    study_id text,
    created_at timestamp with time zone NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL
);


INSERT INTO public.alembic_version VALUES ('0002');


INSERT INTO public.attempts VALUES ('db5ee948b4a343ccb84d51cf06c6c706', '6d54b0395bf442f6a78239510f36d6cd', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:11.896057+09', '2026-12-22 01:14:11.896057+09', '2026-12-22 01:12:12.28144+09', 'ok', NULL, '', '', 0.27409656300005736);
INSERT INTO public.attempts VALUES ('c5ac400fce0049489bd640ca2667d9dd', '2055d10ffb214bb59310cb7731a913f3', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:12.611236+09', '2026-12-22 01:14:12.611236+09', '2026-12-22 01:12:12.956479+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.24040184800014686);
INSERT INTO public.attempts VALUES ('d24ea3aa7a344daea15d92b4d0c2918f', '2055d10ffb214bb59310cb7731a913f3', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:13.030907+09', '2026-12-22 01:14:13.030907+09', '2026-12-22 01:12:13.494665+09', 'ok', NULL, '', '', 0.3246844280001824);
INSERT INTO public.attempts VALUES ('34c554ab1b86410eae81e02331af5eff', '9c19b1c560a5467ea5e5c3f4db408e5e', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:13.715834+09', '2026-12-22 01:14:13.715834+09', '2026-12-22 01:12:14.066489+09', 'ok', NULL, '', '', 0.2721006340002532);
INSERT INTO public.attempts VALUES ('edb69df1b4774aab8e803849ae6957e8', '2aaf756271274d359035995e0bf206fd', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:14.37465+09', '2026-12-22 01:14:14.37465+09', '2026-12-22 01:12:14.70662+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.2543553460000112);
INSERT INTO public.attempts VALUES ('55176562c18b4dcb98b1d327e89830d2', 'ed8e40c8718b4f98aa99d41914398019', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:14.947163+09', '2026-12-22 01:14:14.947163+09', '2026-12-22 01:12:15.317955+09', 'incompatible', NULL, 'collapse under own weight', '', 0.30797316400003183);
INSERT INTO public.attempts VALUES ('5afb4564baca46d0b9d3caeef319ac0d', '84c0d1ef94b64009b5c2d7237fd39de3', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:15.539056+09', '2026-12-22 01:14:15.539056+09', '2026-12-22 01:12:15.890099+09', 'ok', NULL, '', '', 0.277982363999854);
INSERT INTO public.attempts VALUES ('19e6c8fd5def4197922d0bea391c4415', 'daaa8eaa009446f3bd2940c6898605e7', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:16.150637+09', '2026-12-22 01:14:16.150637+09', '2026-12-22 01:12:16.452974+09', 'ok', NULL, '', '', 0.245268268000018);
INSERT INTO public.attempts VALUES ('9eda79d6df9c48c58c1c8c79f5d77330', '17b3e267a8fa459d87c2f80894afaf2c', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:17.88199+09', '2026-12-22 01:14:17.88199+09', '2026-12-22 01:12:18.179926+09', 'incompatible', NULL, 'collapse under own weight', '', 0.26217424199967354);
INSERT INTO public.attempts VALUES ('fe8d2e301aaf4d4ba35959d248a095d0', 'd72cbaceed244d51aaf2a360c23996ff', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:18.80141+09', '2026-12-22 01:14:18.80141+09', '2026-12-22 01:12:19.098981+09', 'incompatible', NULL, 'collapse under own weight', '', 0.23516250400007266);
INSERT INTO public.attempts VALUES ('0f3a32c7a5904fd5b53ed52bc803d2f5', '428edbfd778b4eba9e63644fd93c8a1a', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:19.649046+09', '2026-12-22 01:14:19.649046+09', '2026-12-22 01:12:19.89578+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1895477469997786);
INSERT INTO public.attempts VALUES ('e056385b16d240feb49aa7cc8be38e0e', '703414a6fc864b96abf9dad8d3af6c9e', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:20.359403+09', '2026-12-22 01:14:20.359403+09', '2026-12-22 01:12:20.703025+09', 'ok', NULL, '', '', 0.30891095900005894);
INSERT INTO public.attempts VALUES ('194ca63c09304924a1d49cfb3ef6ae52', 'a9100b31e11e425c932252b05ab8077d', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:21.305376+09', '2026-12-22 01:14:21.305376+09', '2026-12-22 01:12:21.637821+09', 'incompatible', NULL, 'collapse under own weight', '', 0.277340618999915);
INSERT INTO public.attempts VALUES ('42811bb12f4a43dfb3d05f79fd696269', 'b7032c86cdcf445db2aadcacf0632cf2', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:22.207729+09', '2026-12-22 01:14:22.207729+09', '2026-12-22 01:12:22.547265+09', 'ok', NULL, '', '', 0.274047870999766);
INSERT INTO public.attempts VALUES ('42b5824755b44b258fa8919ccc9dd462', 'cae2abe5544e489ba9465e0885516055', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:23.319556+09', '2026-12-22 01:14:23.319556+09', '2026-12-22 01:12:23.712127+09', 'incompatible', NULL, 'collapse under own weight', '', 0.3396089100001518);
INSERT INTO public.attempts VALUES ('b83f842005644d809e711d2fc8ce2b7e', '1f6e59510a564846af0c3829af224abe', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:24.37563+09', '2026-12-22 01:14:24.37563+09', '2026-12-22 01:12:24.766951+09', 'ok', NULL, '', '', 0.3376552449999508);
INSERT INTO public.attempts VALUES ('f8097203eda4498c9dbcf071f9680a6f', 'a366d71d9ad142c8a8f36139bfbef43c', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:25.404264+09', '2026-12-22 01:14:25.404264+09', '2026-12-22 01:12:25.821513+09', 'ok', NULL, '', '', 0.3445661599998857);
INSERT INTO public.attempts VALUES ('90e20ff4d8494abaafb05f9bf38268b1', 'e1cbf36e4175465085baf8455e1a6993', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:26.296932+09', '2026-12-22 01:14:26.296932+09', '2026-12-22 01:12:26.654668+09', 'ok', NULL, '', '', 0.2863797859999977);
INSERT INTO public.attempts VALUES ('cffa4d23f5cc473081314f4c8831a2ce', '85055c0cbb004151b0722c6f51138a9c', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:27.248133+09', '2026-12-22 01:14:27.248133+09', '2026-12-22 01:12:27.549201+09', 'ok', NULL, '', '', 0.26349198699972476);
INSERT INTO public.attempts VALUES ('18bb57b42e134af3aa68f843c43ae6ba', '004aa85c04de42b8b696fa065ebe8efa', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:28.394218+09', '2026-12-22 01:14:28.394218+09', '2026-12-22 01:12:28.723165+09', 'ok', NULL, '', '', 0.2815119740002956);
INSERT INTO public.attempts VALUES ('dd2919198e11473f8459ef38ed7c3906', '6d4d2b7273794477972bdb7dd6300360', '21fb6cd72cc04794821598e72ae990df', 'reported', '2026-12-22 01:12:29.360771+09', '2026-12-22 01:14:29.360771+09', '2026-12-22 01:12:29.615847+09', 'ok', NULL, '', '', 0.19595393700001296);
INSERT INTO public.attempts VALUES ('c43dc038635245b6a086dde7e06d27c6', '7f34248e419e49679738cb0c279d687f', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:35.2046+09', '2026-12-22 01:14:35.2046+09', '2026-12-22 01:12:35.651073+09', 'ok', NULL, '', '', 0.3573432930002127);
INSERT INTO public.attempts VALUES ('121a0cf72c9b4076b4aa978324dbf391', 'ad8a6d662fa14856807eb59b4ffc70ce', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:35.869988+09', '2026-12-22 01:14:35.869988+09', '2026-12-22 01:12:36.244253+09', 'ok', NULL, '', '', 0.31291292700007034);
INSERT INTO public.attempts VALUES ('d68a9f77f1b647c484c0c544c0ba349a', '1969e052b70542feba89399f745aa3ab', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:36.518721+09', '2026-12-22 01:14:36.518721+09', '2026-12-22 01:12:36.895237+09', 'ok', NULL, '', '', 0.3254700630000116);
INSERT INTO public.attempts VALUES ('1255e5714bb141c69c484b73a9dd990b', 'b805192aa6874b0fb06c6e9790a6909b', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:37.117851+09', '2026-12-22 01:14:37.117851+09', '2026-12-22 01:12:37.554616+09', 'ok', NULL, '', '', 0.35486330399999133);
INSERT INTO public.attempts VALUES ('783ad21288cd46b598f607ae6d635f20', 'c0e3788e69854a339521fb2eefeb0039', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:37.78027+09', '2026-12-22 01:14:37.78027+09', '2026-12-22 01:12:38.106993+09', 'incompatible', NULL, 'collapse under own weight', '', 0.26629714000000604);
INSERT INTO public.attempts VALUES ('c3b962fb860245849491c8c6bb58139f', '7ee31ec5b8004068805e99c49d937fb0', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:38.309697+09', '2026-12-22 01:14:38.309697+09', '2026-12-22 01:12:38.743287+09', 'ok', NULL, '', '', 0.3703213690000666);
INSERT INTO public.attempts VALUES ('6f85cfd0ca354c47a83953cfd7d08da6', '374a34b2ae944f499adb5fe5b0bdcf10', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:38.893634+09', '2026-12-22 01:14:38.893634+09', '2026-12-22 01:12:39.198687+09', 'ok', NULL, '', '', 0.23299949600004766);
INSERT INTO public.attempts VALUES ('9c728a6f8de94832bbbeeee743600906', 'f7c4c9c06529400fb5cf66f533179fa1', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:39.930941+09', '2026-12-22 01:14:39.930941+09', '2026-12-22 01:12:40.253141+09', 'incompatible', NULL, 'collapse under own weight', '', 0.23908839500018075);
INSERT INTO public.attempts VALUES ('207af86e1e964dfa9513e1e7c5e73462', '61a4fce7e79a435a9326c71819877426', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:40.740283+09', '2026-12-22 01:14:40.740283+09', '2026-12-22 01:12:41.103089+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2757761309999296);
INSERT INTO public.attempts VALUES ('490f889984a34726a7d8c44657b4d1ee', 'e029768f608041fbb6a6a06f1854a1fd', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:41.50311+09', '2026-12-22 01:14:41.50311+09', '2026-12-22 01:12:41.762985+09', 'ok', NULL, '', '', 0.22692042299968307);
INSERT INTO public.attempts VALUES ('4c7b4fbb52b64e8ba21f297a798deb53', '1bbe0cdc35ba4bedb4cf389b2c3f6d1b', 'aedba635b2be47dcac555ff444bbae72', 'reported', '2026-12-22 01:12:42.312131+09', '2026-12-22 01:14:42.312131+09', '2026-12-22 01:12:42.706589+09', 'incompatible', NULL, 'collapse under own weight', '', 0.33957767900028557);
INSERT INTO public.attempts VALUES ('ac5c28fba2f143f4beb49cb599d548e2', 'eade804e247645ff8844af8a2e301035', 'aedba635b2be47dcac555ff444bbae72', 'running', '2026-12-22 01:12:43.256092+09', '2026-12-22 01:14:43.256092+09', NULL, NULL, NULL, '', '', NULL);


INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:11.680487+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:12.482632+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:13.643457+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:14.244401+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:14.847585+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:15.458122+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:16.035546+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 8, 7, '{"pf": 0.0026563210742351438, "pf_interval": [5.1219044619374214e-05, 0.003809617653557251], "beta": 2.787439205465635, "beta_interval": [2.668493057835656, 3.8847432406937585], "pf_imputed": 0.0028114432036646366, "p_incompatible": 0.004508984745859581, "p_incompatible_interval": [0.0, 0.43209793755157544], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:17.845376+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 9, 8, '{"pf": 0.0018227313584357394, "pf_interval": [0.00028732166492356027, 0.00282006256949678], "beta": 2.907314682238233, "beta_interval": [2.768001180402357, 3.4433085327837487], "pf_imputed": 0.002811982874205919, "p_incompatible": 0.005809138307094754, "p_incompatible_interval": [0.0, 0.32044168840428555], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 36% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:18.740001+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 10, 9, '{"pf": 0.0014289441940422264, "pf_interval": [0.00026381951197951655, 0.002465309989767712], "beta": 2.9826240155114485, "beta_interval": [2.811531909496807, 3.466317896233448], "pf_imputed": 0.0028086494486545036, "p_incompatible": 0.009588046982362947, "p_incompatible_interval": [0.0012191975203224088, 0.23850747532809569], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 50% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:19.581617+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 11, 10, '{"pf": 0.001153496684327886, "pf_interval": [0.0005898850696463142, 0.0019385395147225913], "beta": 3.047570586528164, "beta_interval": [2.887993484868061, 3.2437263912349046], "pf_imputed": 0.002725756650296349, "p_incompatible": 0.011552868731140498, "p_incompatible_interval": [0.000755788832087522, 0.3285089696408542], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 58% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:20.296749+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 12, 11, '{"pf": 0.0013002142461503207, "pf_interval": [0.0008641175913077581, 0.002673990064248885], "beta": 3.0114037266209825, "beta_interval": [2.785290409863582, 3.133349505698265], "pf_imputed": 0.002771992518327506, "p_incompatible": 0.023328329073251483, "p_incompatible_interval": [0.0005588193796129755, 0.5250738318065257], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:21.243675+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 15, 14, '{"pf": 0.0013345035455140583, "pf_interval": [0.0010364683660518163, 0.0015819254715054257], "beta": 3.0034918366712295, "beta_interval": [2.951353010199631, 3.0795785876581925], "pf_imputed": 0.0027875094749047376, "p_incompatible": 0.0063260393116978345, "p_incompatible_interval": [0.0013332002507480346, 0.11048283526422459], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 52% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:24.275123+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 18, 17, '{"pf": 0.0013003806819751628, "pf_interval": [0.001081546707562133, 0.0015631253738178823], "beta": 3.0113648648607083, "beta_interval": [2.955043395059433, 3.066874932888177], "pf_imputed": 0.0027551475274990448, "p_incompatible": 0.005863919725850011, "p_incompatible_interval": [0.0015399225088457182, 0.05705995524209055], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:27.181985+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:38.216521+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 13, 12, '{"pf": 0.0012755211197255758, "pf_interval": [0.0009268198878432149, 0.0019801057996397787], "beta": 3.0172204403195, "beta_interval": [2.881313789872455, 3.1127324479848912], "pf_imputed": 0.002879557478215627, "p_incompatible": 0.009684811541453881, "p_incompatible_interval": [0.0008185615339641597, 0.17930742587133536], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 56% of the failure probability: pf would be 0.0029 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:22.133296+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 16, 15, '{"pf": 0.00129913457379779, "pf_interval": [0.0009845351307714166, 0.0015236056397197762], "beta": 3.01165593410278, "beta_interval": [2.9629347786790086, 3.094858176828119], "pf_imputed": 0.0027385488706994266, "p_incompatible": 0.006531800776680796, "p_incompatible_interval": [0.0013700426096307596, 0.07051751373001121], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0004, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:25.320477+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 17, 16, '{"pf": 0.0013227854384850655, "pf_interval": [0.0010566153780102727, 0.001551545732562298], "beta": 3.006174546344217, "beta_interval": [2.9573366214562826, 3.0738395191137697], "pf_imputed": 0.002767724844963861, "p_incompatible": 0.00599026339487675, "p_incompatible_interval": [0.0022381484200199074, 0.04016244067993592], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 52% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0004, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:26.246655+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 20, 19, '{"pf": 0.0013201365917034687, "pf_interval": [0.0010931424934666405, 0.0015724667815573718], "beta": 3.0067839747934344, "beta_interval": [2.9532046863220502, 3.0636856595691375], "pf_imputed": 0.0027663491240907806, "p_incompatible": 0.0060716933866211435, "p_incompatible_interval": [0.001631537751724026, 0.04799095848216055], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0002, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:29.2975+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 21, 20, '{"pf": 0.001323118575597514, "pf_interval": [0.0011403589662155322, 0.0015482785132219657], "beta": 3.0060979794324534, "beta_interval": [2.9579864825209907, 3.051011560366972], "pf_imputed": 0.0027664479004301207, "p_incompatible": 0.005745387708543111, "p_incompatible_interval": [0.0014499972679149948, 0.05651845852559671], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.538461538451443, "load": 6.538461538463759}, "influence": {"strength": 0.8320502943382209, "load": -0.5547001962246635}, "beta": 2.7735009811329774, "share": 0.9999999999999994}], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 52% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0002, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:30.819565+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:32.640816+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:35.751188+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:36.370633+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:37.02478+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 14, 13, '{"pf": 0.0013225214305441855, "pf_interval": [0.001022861519018338, 0.0017313189983966474], "beta": 3.0062352374015004, "beta_interval": [2.923370883925472, 3.083512808456486], "pf_imputed": 0.0027723967633820905, "p_incompatible": 0.004086602923420229, "p_incompatible_interval": [0.00036384739152646185, 0.04708304368652849], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 52% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:23.242048+09');
INSERT INTO public.estimates VALUES ('1eaa756d0879493293bd044418a5eaeb', 19, 18, '{"pf": 0.0013235718140193285, "pf_interval": [0.0010880156893608535, 0.001554949199499507], "beta": 3.005993837202916, "beta_interval": [2.9566609858087727, 3.0650918782426637], "pf_imputed": 0.0027459680574393784, "p_incompatible": 0.0059393632106728225, "p_incompatible_interval": [0.0007774733233587285, 0.037801046056423496], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 52% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0002, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-22 01:12:28.319163+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:37.669273+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:38.853545+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 8, 7, '{"pf": 0.002621104809389408, "pf_interval": [0.00011157387493749014, 0.003943176986881848], "beta": 2.791760781176066, "beta_interval": [2.6568969752548846, 3.6912578818490562], "pf_imputed": 0.002816911890445428, "p_incompatible": 0.0032415789004408653, "p_incompatible_interval": [9.613737561278898e-05, 0.426456044501932], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": []}', '2026-12-22 01:12:39.844106+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 9, 8, '{"pf": 0.0018064502725876584, "pf_interval": [0.00035098987648303335, 0.0026913057499792893], "beta": 2.910119961503406, "beta_interval": [2.7831969852724545, 3.3888047522434475], "pf_imputed": 0.0027752021265804597, "p_incompatible": 0.0057593633109189486, "p_incompatible_interval": [0.0, 0.30038992820878446], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 35% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-22 01:12:40.668032+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 10, 9, '{"pf": 0.0013735302547894688, "pf_interval": [0.0004241574022845093, 0.002487987519312251], "beta": 2.994709814387156, "beta_interval": [2.80858496310519, 3.336529319161011], "pf_imputed": 0.002798393733214495, "p_incompatible": 0.009273228692209281, "p_incompatible_interval": [0.0005609487952372949, 0.2528748065209997], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 51% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-22 01:12:41.458726+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 11, 10, '{"pf": 0.0014997915584725502, "pf_interval": [0.0010115712366511821, 0.0021027146379982995], "beta": 2.9677806441543164, "beta_interval": [2.862326884824107, 3.086813850401303], "pf_imputed": 0.0027391439581361545, "p_incompatible": 0.0065533687188440715, "p_incompatible_interval": [0.0010166442388698925, 0.15234604534257815], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 46% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-22 01:12:42.249327+09');
INSERT INTO public.estimates VALUES ('542f524fcf1b429d9995c77ee274fcd5', 12, 11, '{"pf": 0.0014554391355719937, "pf_interval": [0.0009499806177353704, 0.0019553560686816442], "beta": 2.9769959797388488, "beta_interval": [2.8852755450738496, 3.105440061269936], "pf_imputed": 0.0028168035921064907, "p_incompatible": 0.00934086334258093, "p_incompatible_interval": [0.00027070070546384535, 0.26583010718614514], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 49% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-22 01:12:43.175237+09');


INSERT INTO public.evaluations VALUES ('428edbfd778b4eba9e63644fd93c8a1a', '1eaa756d0879493293bd044418a5eaeb', 10, '[-2.55624040565686, 1.7364528863883655]', '{"strength": 6.16563939151471, "load": 6.736452886388365}', '9ebf5140f57a52faf759a9627191fd7b', NULL, 'finished', '2026-12-22 01:12:19.581617+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:19.89578+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:20.640257+09', NULL);
INSERT INTO public.evaluations VALUES ('6d54b0395bf442f6a78239510f36d6cd', '1eaa756d0879493293bd044418a5eaeb', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-22 01:12:11.680487+09', 'ok', '{"margin": 5.0}', '', '2026-12-22 01:12:12.28144+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:12.968572+09', 'bending');
INSERT INTO public.evaluations VALUES ('84c0d1ef94b64009b5c2d7237fd39de3', '1eaa756d0879493293bd044418a5eaeb', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-22 01:12:15.458122+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-22 01:12:15.890099+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:16.51558+09', 'bending');
INSERT INTO public.evaluations VALUES ('2055d10ffb214bb59310cb7731a913f3', '1eaa756d0879493293bd044418a5eaeb', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-22 01:12:12.482632+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-22 01:12:13.494665+09', 3, 3, 1, 0, false, '2026-12-22 01:12:12.956479+09', '21fb6cd72cc04794821598e72ae990df', 1, '2026-12-22 01:12:14.036582+09', 'bending');
INSERT INTO public.evaluations VALUES ('9c19b1c560a5467ea5e5c3f4db408e5e', '1eaa756d0879493293bd044418a5eaeb', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-22 01:12:13.643457+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-22 01:12:14.066489+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:14.740859+09', 'bending');
INSERT INTO public.evaluations VALUES ('2aaf756271274d359035995e0bf206fd', '1eaa756d0879493293bd044418a5eaeb', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-22 01:12:14.244401+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-22 01:12:14.70662+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:15.331052+09', NULL);
INSERT INTO public.evaluations VALUES ('ed8e40c8718b4f98aa99d41914398019', '1eaa756d0879493293bd044418a5eaeb', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-22 01:12:14.847585+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:15.317955+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:15.911436+09', NULL);
INSERT INTO public.evaluations VALUES ('daaa8eaa009446f3bd2940c6898605e7', '1eaa756d0879493293bd044418a5eaeb', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-22 01:12:16.035546+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-22 01:12:16.452974+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:17.124838+09', 'bending');
INSERT INTO public.evaluations VALUES ('17b3e267a8fa459d87c2f80894afaf2c', '1eaa756d0879493293bd044418a5eaeb', 8, '[-3.353710912133931, 1.1065258541986875]', '{"strength": 4.969433631799104, "load": 6.106525854198687}', 'e9d7cf485217ea8f6c0f494e7177d803', NULL, 'finished', '2026-12-22 01:12:17.845376+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:18.179926+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:18.879521+09', NULL);
INSERT INTO public.evaluations VALUES ('d72cbaceed244d51aaf2a360c23996ff', '1eaa756d0879493293bd044418a5eaeb', 9, '[-2.8303340527397665, 1.5427736405601806]', '{"strength": 5.75449892089035, "load": 6.54277364056018}', '6823523bec5a7ee7f2b4efdd0bf057a9', NULL, 'finished', '2026-12-22 01:12:18.740001+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:19.098981+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:19.791563+09', NULL);
INSERT INTO public.evaluations VALUES ('703414a6fc864b96abf9dad8d3af6c9e', '1eaa756d0879493293bd044418a5eaeb', 11, '[-2.398329115890693, 1.9603861145917654]', '{"strength": 6.4025063261639605, "load": 6.960386114591765}', 'f653c485d30ccb3e4412e5d14b7e4981', NULL, 'finished', '2026-12-22 01:12:20.296749+09', 'ok', '{"margin": -0.5578797884278046}', '', '2026-12-22 01:12:20.703025+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:21.3518+09', 'bending');
INSERT INTO public.evaluations VALUES ('e1cbf36e4175465085baf8455e1a6993', '1eaa756d0879493293bd044418a5eaeb', 17, '[2.8966389591156734, 2.9935653121945625]', '{"strength": 14.34495843867351, "load": 7.993565312194563}', '2410fac584f3f25e15643226fe30c6f1', NULL, 'finished', '2026-12-22 01:12:26.246655+09', 'ok', '{"margin": 6.351393126478947}', '', '2026-12-22 01:12:26.654668+09', 18, 18, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:27.298045+09', 'bending');
INSERT INTO public.evaluations VALUES ('a9100b31e11e425c932252b05ab8077d', '1eaa756d0879493293bd044418a5eaeb', 12, '[-2.588647827514107, 2.0839126722108503]', '{"strength": 6.11702825872884, "load": 7.08391267221085}', '8d2d26fdae0f94b8cef451d722800829', NULL, 'finished', '2026-12-22 01:12:21.243675+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:21.637821+09', 13, 13, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:22.288764+09', NULL);
INSERT INTO public.evaluations VALUES ('b7032c86cdcf445db2aadcacf0632cf2', '1eaa756d0879493293bd044418a5eaeb', 13, '[-2.4772036455208855, 1.6048616149068886]', '{"strength": 6.284194531718671, "load": 6.6048616149068895}', '0d7f4b3370c9a43cbdee44c0f01edb2f', NULL, 'finished', '2026-12-22 01:12:22.133296+09', 'ok', '{"margin": -0.32066708318821835}', '', '2026-12-22 01:12:22.547265+09', 14, 14, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:23.188101+09', 'bending');
INSERT INTO public.evaluations VALUES ('cae2abe5544e489ba9465e0885516055', '1eaa756d0879493293bd044418a5eaeb', 14, '[-2.594992546246643, 1.2641692402214189]', '{"strength": 6.107511180630036, "load": 6.264169240221419}', '0a1666738828112cb7e04ee0271f3c94', NULL, 'finished', '2026-12-22 01:12:23.242048+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:23.712127+09', 15, 15, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:24.303338+09', NULL);
INSERT INTO public.evaluations VALUES ('1f6e59510a564846af0c3829af224abe', '1eaa756d0879493293bd044418a5eaeb', 15, '[-0.7628399737943868, -4.092709085620406]', '{"strength": 8.85574003930842, "load": 0.9072909143795931}', 'e3f933210f32871d2e033f95ffc856c1', NULL, 'finished', '2026-12-22 01:12:24.275123+09', 'ok', '{"margin": 7.948449124928827}', '', '2026-12-22 01:12:24.766951+09', 16, 16, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:25.348176+09', 'bending');
INSERT INTO public.evaluations VALUES ('a366d71d9ad142c8a8f36139bfbef43c', '1eaa756d0879493293bd044418a5eaeb', 16, '[-1.5429515371870155, 3.8744891223250684]', '{"strength": 7.685572694219476, "load": 8.87448912232507}', '8c566459530603607a7b3f3fb9f8d0ba', NULL, 'finished', '2026-12-22 01:12:25.320477+09', 'ok', '{"margin": -1.1889164281055935}', '', '2026-12-22 01:12:25.821513+09', 17, 17, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:26.372526+09', 'bending');
INSERT INTO public.evaluations VALUES ('85055c0cbb004151b0722c6f51138a9c', '1eaa756d0879493293bd044418a5eaeb', 18, '[4.170027098594086, 0.03304253762748992]', '{"strength": 16.25504064789113, "load": 5.03304253762749}', '046958ae1226c180c21497db2450b6a7', NULL, 'finished', '2026-12-22 01:12:27.181985+09', 'ok', '{"margin": 11.221998110263637}', '', '2026-12-22 01:12:27.549201+09', 19, 19, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:28.223413+09', 'bending');
INSERT INTO public.evaluations VALUES ('004aa85c04de42b8b696fa065ebe8efa', '1eaa756d0879493293bd044418a5eaeb', 19, '[-1.4790512889903955, 2.7884289591749445]', '{"strength": 7.781423066514407, "load": 7.788428959174945}', '6024cd4bc066c72f8a68d09f9cc15855', NULL, 'finished', '2026-12-22 01:12:28.319163+09', 'ok', '{"margin": -0.007005892660538748}', '', '2026-12-22 01:12:28.723165+09', 20, 20, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:29.372405+09', 'bending');
INSERT INTO public.evaluations VALUES ('6d4d2b7273794477972bdb7dd6300360', '1eaa756d0879493293bd044418a5eaeb', 20, '[-0.912818167562953, 3.7202699680025804]', '{"strength": 8.63077274865557, "load": 8.720269968002581}', '145ce7f9c5312b5b56b4bc6b43b9651f', NULL, 'finished', '2026-12-22 01:12:29.2975+09', 'ok', '{"margin": -0.08949721934701138}', '', '2026-12-22 01:12:29.615847+09', 21, 21, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:30.334227+09', 'bending');
INSERT INTO public.evaluations VALUES ('7f34248e419e49679738cb0c279d687f', '542f524fcf1b429d9995c77ee274fcd5', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-22 01:12:32.640816+09', 'ok', '{"margin": 5.0}', '', '2026-12-22 01:12:35.651073+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:36.205788+09', 'bending');
INSERT INTO public.evaluations VALUES ('ad8a6d662fa14856807eb59b4ffc70ce', '542f524fcf1b429d9995c77ee274fcd5', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-22 01:12:35.751188+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-22 01:12:36.244253+09', 3, 3, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:36.852178+09', 'bending');
INSERT INTO public.evaluations VALUES ('1969e052b70542feba89399f745aa3ab', '542f524fcf1b429d9995c77ee274fcd5', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-22 01:12:36.370633+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-22 01:12:36.895237+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:37.414609+09', 'bending');
INSERT INTO public.evaluations VALUES ('b805192aa6874b0fb06c6e9790a6909b', '542f524fcf1b429d9995c77ee274fcd5', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-22 01:12:37.02478+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-22 01:12:37.554616+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:38.134663+09', 'bending');
INSERT INTO public.evaluations VALUES ('7ee31ec5b8004068805e99c49d937fb0', '542f524fcf1b429d9995c77ee274fcd5', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-22 01:12:38.216521+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-22 01:12:38.743287+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:39.320423+09', 'bending');
INSERT INTO public.evaluations VALUES ('c0e3788e69854a339521fb2eefeb0039', '542f524fcf1b429d9995c77ee274fcd5', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-22 01:12:37.669273+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:38.106993+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:38.790597+09', NULL);
INSERT INTO public.evaluations VALUES ('374a34b2ae944f499adb5fe5b0bdcf10', '542f524fcf1b429d9995c77ee274fcd5', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-22 01:12:38.853545+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-22 01:12:39.198687+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:39.923091+09', 'bending');
INSERT INTO public.evaluations VALUES ('f7c4c9c06529400fb5cf66f533179fa1', '542f524fcf1b429d9995c77ee274fcd5', 8, '[-3.2933640345249295, 0.9881475914228285]', '{"strength": 5.0599539482126055, "load": 5.988147591422829}', '21e02342ddfa9408aa07f1ab28d5c9b2', NULL, 'finished', '2026-12-22 01:12:39.844106+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:40.253141+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:40.918525+09', NULL);
INSERT INTO public.evaluations VALUES ('61a4fce7e79a435a9326c71819877426', '542f524fcf1b429d9995c77ee274fcd5', 9, '[-2.7560291871191342, 1.6073520264774777]', '{"strength": 5.865956219321299, "load": 6.6073520264774785}', '8e21e56664864b13080bb162218db8c3', NULL, 'finished', '2026-12-22 01:12:40.668032+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:41.103089+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:41.711511+09', NULL);
INSERT INTO public.evaluations VALUES ('e029768f608041fbb6a6a06f1854a1fd', '542f524fcf1b429d9995c77ee274fcd5', 10, '[-2.4785796353209504, 1.6994396251740245]', '{"strength": 6.282130547018575, "load": 6.6994396251740245}', 'df85fe614432917a030b5acf322b0cb6', NULL, 'finished', '2026-12-22 01:12:41.458726+09', 'ok', '{"margin": -0.4173090781554496}', '', '2026-12-22 01:12:41.762985+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:42.482094+09', 'bending');
INSERT INTO public.evaluations VALUES ('1bbe0cdc35ba4bedb4cf389b2c3f6d1b', '542f524fcf1b429d9995c77ee274fcd5', 11, '[-2.6177515924620067, 1.529934863239372]', '{"strength": 6.073372611306989, "load": 6.5299348632393714}', 'b9ac8825a8aebccba0bb53ebfdd2b1c1', NULL, 'finished', '2026-12-22 01:12:42.249327+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-22 01:12:42.706589+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:43.288511+09', NULL);
INSERT INTO public.evaluations VALUES ('eade804e247645ff8844af8a2e301035', '542f524fcf1b429d9995c77ee274fcd5', 12, '[-2.5856251801211303, 1.930108805734461]', '{"strength": 6.121562229818305, "load": 6.930108805734461}', '0906b6fba03fbc5aec8388e4c8dbbe62', NULL, 'running', '2026-12-22 01:12:43.175237+09', NULL, '{}', '', NULL, NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-22 01:12:44.225377+09', NULL);


INSERT INTO public.offers VALUES ('21fb6cd72cc04794821598e72ae990df', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', NULL, '2026-12-22 01:12:29.360771+09', 0, 0, NULL, NULL, '');
INSERT INTO public.offers VALUES ('aedba635b2be47dcac555ff444bbae72', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', NULL, '2026-12-22 01:12:42.312131+09', 0, 0, NULL, NULL, '');


INSERT INTO public.studies VALUES ('1eaa756d0879493293bd044418a5eaeb', '6b9ad1471bd74f1fbae67b5b17a07e81', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', 500, 'converged', NULL, '2026-12-22 01:12:01.496818+09', NULL, '1eaa756d0879493293bd044418a5eaeb', false, NULL, NULL, NULL, 21, 21, 1, true, 21, '{"steps": 21, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.983707085019929, 0.09440159812091653, -12.382842197910758, 4.243962330330108, 4.364873501984231], "behind": 0.0, "fitted": 13}, "difference/normal/matern_52": {"theta": [-5.478541060245757, 0.10200981712078905, -12.382842197910758, 4.4674889869348835, 4.580812725466193], "behind": 1.5074597516461097, "fitted": 13}, "difference/normal/matern_32": {"theta": [-7.079167198931974, 0.10231341624711487, -12.367046040800679, 4.241235893664738, 4.355909079126887], "behind": 3.8936640740685675, "fitted": 13}}, "errors": [5.9632518661504456e-06, 3.4842369768587643e-06, 1.7863663306612034e-05, 1.0830718146814708e-05, 7.217249874997707e-06, 8.83643113945949e-06, -1.4977281801085653e-06, 1.1176714812236899e-06], "alarms": [], "seen": 13}], "centres": [[-1.4179960084959777, 3.502765053873727], [-2.297078689650695, 2.0021182165186153], [0.49842928681183896, -0.9082789636357074], [-0.48990403559241336, 0.6803271556276997], [-2.5241082528313985, 1.431824157051273], [-1.8139955568054937, 2.693241359970269], [-3.046971454816082, 0.7863506493354324], [-2.386594498417269, 2.60602509637987], [1.6599171941532935, 0.8442558855588667], [-1.9138868486001044, -0.24039333602452917], [-3.510741645388107, 0.1115301640824975], [-1.0309737308641944, -0.5821628052762478]], "challenges": {"pf": 0.0013345035455140583, "reach": 4.163194985241316, "probes": [[-0.7628399737943868, -4.092709085620406], [-1.5429515371870155, 3.8744891223250684], [2.8966389591156734, 2.9935653121945625], [4.170027098594086, 0.03304253762748992]], "checks": [[-1.4790512889903955, 2.7884289591749445], [-0.912818167562953, 3.7202699680025804]], "leads": [], "all_probes": [[-0.7628399737943868, -4.092709085620406], [-1.5429515371870155, 3.8744891223250684], [2.8966389591156734, 2.9935653121945625], [4.170027098594086, 0.03304253762748992]]}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 1.1732548800000586, 0.2713385783505225, '2026-12-22 01:12:29.360771+09', 42, NULL);
INSERT INTO public.studies VALUES ('542f524fcf1b429d9995c77ee274fcd5', 'cbc4c122f07445ddae3fed031dfab4af', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "d79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', 500, 'running', NULL, '2026-12-22 01:12:32.436051+09', NULL, '542f524fcf1b429d9995c77ee274fcd5', false, NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.810876260193829, 0.2056420126392633, -11.656803773497495, 4.183198494029825, 4.2817803806976205], "behind": 0.0, "fitted": 7}, "difference/normal/matern_52": {"theta": [-5.304907117586148, 0.20462965481920392, -11.620869868260186, 4.3810432603884895, 4.483767951498805], "behind": 1.4668757412895985, "fitted": 7}, "difference/normal/matern_32": {"theta": [-6.693131142440792, 0.21114723231467547, -11.519763511078997, 4.156019122260513, 4.248872085837098], "behind": 3.621889031898899, "fitted": 7}}, "errors": [-2.7738690496257656e-06], "alarms": [], "seen": 7}], "centres": [[-0.12872934978246153, 0.3144656457835071], [-1.9978513162828986, 2.3941903775145175], [-2.361302190825169, 1.7744625753389582], [-2.8183795502765374, 1.1594013178812124], [-1.575901009475324, 3.234752705902168], [-0.7052147611893462, -0.7128345254454926], [1.416989705065652, -0.805665817468604], [-0.7355873046407642, -2.8006192018090026], [-1.8517734915489212, -1.0010484026925914], [-3.685746504307345, 0.002952713879769142], [-2.6665175195503155, 2.3880648134390206], [1.2971705451518851, 1.2636272964363577]], "challenges": {"pf": 0.0, "reach": 0.0, "probes": [], "checks": [], "leads": [], "all_probes": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.44029687600004763, 0.2938972845387112, '2026-12-22 01:12:43.256092+09', 24, NULL);


INSERT INTO public.tokens VALUES ('50d74c70ebc74aec99e8ff304c3049c9', 'd93d555e90a9a2b68d3ff596368b1efcda8b9825c701ff97a62f093a2547aeab', 'engineer', '', '2026-12-22 01:11:43.404997+09', NULL);
INSERT INTO public.tokens VALUES ('80109c3f79504b5aa855ef404168123e', '61b38407a33f4c8e0203e6d2bb60c9f351ed33d12faee74ec034222ad0da37b2', 'worker', '', '2026-12-22 01:11:46.41185+09', NULL);


INSERT INTO public.workers VALUES ('21fb6cd72cc04794821598e72ae990df', 'worker-1', 1, true, NULL, '2026-12-22 01:12:08.199245+09', '2026-12-22 01:12:30.957948+09', '2026-12-22 01:14:30.957948+09');
INSERT INTO public.workers VALUES ('aedba635b2be47dcac555ff444bbae72', 'worker-1', 1, false, NULL, '2026-12-22 01:12:35.100892+09', '2026-12-22 01:12:40.141704+09', '2026-12-22 01:14:40.141704+09');


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT pk_estimates PRIMARY KEY (study_id, step);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT pk_evaluations PRIMARY KEY (id);


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (worker_id, model);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT pk_tokens PRIMARY KEY (id);


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT uq_evaluations_study_id_number UNIQUE (study_id, number);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_key UNIQUE (key);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT uq_tokens_digest UNIQUE (digest);


CREATE INDEX ix_attempts_evaluation_id ON public.attempts USING btree (evaluation_id);


CREATE INDEX ix_attempts_started_at ON public.attempts USING btree (started_at);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_digest ON public.evaluations USING btree (digest);


CREATE INDEX ix_evaluations_state ON public.evaluations USING btree (state);


CREATE INDEX ix_evaluations_study_id_state ON public.evaluations USING btree (study_id, state);


CREATE INDEX ix_studies_created_at ON public.studies USING btree (created_at);


CREATE INDEX ix_studies_status ON public.studies USING btree (status);


CREATE INDEX ix_workers_alive_until ON public.workers USING btree (alive_until);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_evaluation_id FOREIGN KEY (evaluation_id) REFERENCES public.evaluations(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT fk_estimates_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT fk_evaluations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT fk_workers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE SET NULL;
