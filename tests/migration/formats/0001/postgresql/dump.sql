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
    publish_at timestamp with time zone NOT NULL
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


INSERT INTO public.alembic_version VALUES ('0001');


INSERT INTO public.attempts VALUES ('b17b69b410774bfe95dac90d49a941bc', 'b5e948955bb04becbb5e9b064a85c55c', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:54.263084+09', '2026-12-21 13:57:54.263084+09', '2026-12-21 13:55:54.356199+09', 'ok', NULL, '', '', 0.06715779900059715);
INSERT INTO public.attempts VALUES ('8264c2cf49d84d49a74246adaca93f64', 'bd9155a3542545f89875a8f96f5b650e', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:54.64898+09', '2026-12-21 13:57:54.64898+09', '2026-12-21 13:55:54.758123+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.09283555799993337);
INSERT INTO public.attempts VALUES ('023d56da36da44aea8ec2b09509500c8', 'bd9155a3542545f89875a8f96f5b650e', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:54.777537+09', '2026-12-21 13:57:54.777537+09', '2026-12-21 13:55:54.878378+09', 'ok', NULL, '', '', 0.08091603299999406);
INSERT INTO public.attempts VALUES ('b86ffdc06a32453cb76c477572cb7aab', 'ca7e6eafca2846e89ec101f1d1d83e06', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:54.94028+09', '2026-12-21 13:57:54.94028+09', '2026-12-21 13:55:55.039878+09', 'ok', NULL, '', '', 0.08384394800032169);
INSERT INTO public.attempts VALUES ('ad827e67a52642d888f51e8512dde9f1', '483887e06b5b41c4aa915f005df29d3e', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:55.092548+09', '2026-12-21 13:57:55.092548+09', '2026-12-21 13:55:55.195157+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.08711363700058428);
INSERT INTO public.attempts VALUES ('2fa7990b892549cd925ce3ae88669744', '8c2ca47439d349e196b138172474c0bd', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:55.244798+09', '2026-12-21 13:57:55.244798+09', '2026-12-21 13:55:55.33163+09', 'incompatible', NULL, 'collapse under own weight', '', 0.0725319520006451);
INSERT INTO public.attempts VALUES ('a850cdc2da194058989bac014bb9c3ed', '17f9cf467da24c1ca42be66537564da4', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:55.396868+09', '2026-12-21 13:57:55.396868+09', '2026-12-21 13:55:55.517196+09', 'ok', NULL, '', '', 0.10253139199994621);
INSERT INTO public.attempts VALUES ('19dc5d5bfdee467a9c5145007c51d181', 'ab8dba419d6747f9b8d4f5a8c6634c10', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:55.602417+09', '2026-12-21 13:57:55.602417+09', '2026-12-21 13:55:55.703988+09', 'ok', NULL, '', '', 0.08423742299964943);
INSERT INTO public.attempts VALUES ('4f67e320e4e1469280bfabe6d4dbe8db', '57b475cf33534a4885e8dc5998da45bc', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:55.867487+09', '2026-12-21 13:57:55.867487+09', '2026-12-21 13:55:55.951357+09', 'incompatible', NULL, 'collapse under own weight', '', 0.07061286499993003);
INSERT INTO public.attempts VALUES ('8b5885a5af424bffb2d5ed06be07628a', '5aac65b0b200454690f6c20e8eabc9f1', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:56.069931+09', '2026-12-21 13:57:56.069931+09', '2026-12-21 13:55:56.16865+09', 'incompatible', NULL, 'collapse under own weight', '', 0.08732905199940433);
INSERT INTO public.attempts VALUES ('17692d9f7e51400294d6d6cb732051c5', '45a6f787bde9480d86f6394d9579b85e', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:56.287166+09', '2026-12-21 13:57:56.287166+09', '2026-12-21 13:55:56.363365+09', 'incompatible', NULL, 'collapse under own weight', '', 0.06435611699998844);
INSERT INTO public.attempts VALUES ('7e23e3d0ca324216802bc37ff4769b52', '04bebf440fbf4c6dba6d0738f5e608b3', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:56.492984+09', '2026-12-21 13:57:56.492984+09', '2026-12-21 13:55:56.59282+09', 'ok', NULL, '', '', 0.07993741599966597);
INSERT INTO public.attempts VALUES ('92de8079e63c41a38a7815e6beb0c8ba', 'c604447405584f45ad7132ca39d3b8eb', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:56.734866+09', '2026-12-21 13:57:56.734866+09', '2026-12-21 13:55:56.846067+09', 'incompatible', NULL, 'collapse under own weight', '', 0.09687893999944208);
INSERT INTO public.attempts VALUES ('6914d52eede5432d8770ea944ff03029', '993564c0328841c79b5e26f19c29b0fe', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:57.016534+09', '2026-12-21 13:57:57.016534+09', '2026-12-21 13:55:57.124871+09', 'ok', NULL, '', '', 0.09394787400015048);
INSERT INTO public.attempts VALUES ('1b5b3dd49d654d55a9ba5a9740dee52e', 'e6d2139f08054ff3aec3b2ce09a67c41', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:57.27777+09', '2026-12-21 13:57:57.27777+09', '2026-12-21 13:55:57.404467+09', 'incompatible', NULL, 'collapse under own weight', '', 0.10501661799935391);
INSERT INTO public.attempts VALUES ('201a86bc5279416eb6b9aa7bb177eb87', '93ddba2462ce4125a9ccff931c41f509', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:57.568413+09', '2026-12-21 13:57:57.568413+09', '2026-12-21 13:55:57.692347+09', 'ok', NULL, '', '', 0.10413067799981945);
INSERT INTO public.attempts VALUES ('ad80f80ef20f435b9b0738086ec46bf4', 'd6d06b67f36b4d818e6d8c62cd48e0b9', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:57.873176+09', '2026-12-21 13:57:57.873176+09', '2026-12-21 13:55:57.977827+09', 'ok', NULL, '', '', 0.0895941609996953);
INSERT INTO public.attempts VALUES ('070579a605974a22a74530068ab14b96', '026b21ba84a64f3f918dad2fba4a6075', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:58.11903+09', '2026-12-21 13:57:58.11903+09', '2026-12-21 13:55:58.208914+09', 'ok', NULL, '', '', 0.07623774599960598);
INSERT INTO public.attempts VALUES ('d6e31beba5d840779bdaf2026bfe61c1', 'f2580ef6912448e3820abd074204ef0a', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:58.385076+09', '2026-12-21 13:57:58.385076+09', '2026-12-21 13:55:58.476013+09', 'ok', NULL, '', '', 0.07586365900078818);
INSERT INTO public.attempts VALUES ('5f40859617e64e5eb48661c3c9743fb3', '936929d08be04a5587eb9e716ebbc8a2', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:58.601085+09', '2026-12-21 13:57:58.601085+09', '2026-12-21 13:55:58.688629+09', 'ok', NULL, '', '', 0.07510954999997921);
INSERT INTO public.attempts VALUES ('79f4305f2f004908ac59b3972cf64c43', '0a85342a29834f81a7c6f70fca1d5408', 'b71af58fc5a54ff7b48c07a0591c9555', 'reported', '2026-12-21 13:55:58.815543+09', '2026-12-21 13:57:58.815543+09', '2026-12-21 13:55:58.901054+09', 'ok', NULL, '', '', 0.07311882700014394);
INSERT INTO public.attempts VALUES ('813509dc29b64e6ba2a2d07b524a452e', '42aa52ed8c0643a1bfb28fd25c938754', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:00.978533+09', '2026-12-21 13:58:00.978533+09', '2026-12-21 13:56:01.083359+09', 'ok', NULL, '', '', 0.08624817799955053);
INSERT INTO public.attempts VALUES ('f455efd082894ae8824f20e524b6b0d7', '7bb194c88d9149358101d733cb3821c3', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.136336+09', '2026-12-21 13:58:01.136336+09', '2026-12-21 13:56:01.23465+09', 'ok', NULL, '', '', 0.08438308600034361);
INSERT INTO public.attempts VALUES ('4f490e6d42ee4b37b5dc849d18c59f4c', 'e82d71e6e4a74584b6317c6256139069', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.286873+09', '2026-12-21 13:58:01.286873+09', '2026-12-21 13:56:01.396129+09', 'ok', NULL, '', '', 0.09616884199931519);
INSERT INTO public.attempts VALUES ('664fb3deec3b440cb4318ad3e25b9bc1', 'a166a99296024feb9e8c2ed259d54bbd', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.43952+09', '2026-12-21 13:58:01.43952+09', '2026-12-21 13:56:01.532086+09', 'ok', NULL, '', '', 0.07659552800032543);
INSERT INTO public.attempts VALUES ('d44fda3ad4444ffab65b7c50e7550978', '6d8e2d4e99ca451085ada21ba0562de5', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.590024+09', '2026-12-21 13:58:01.590024+09', '2026-12-21 13:56:01.68847+09', 'incompatible', NULL, 'collapse under own weight', '', 0.0869757379996372);
INSERT INTO public.attempts VALUES ('f8679b3595084c6a8a2a8e275097db58', '6305c96fa1874cb68ffc4f675aacda46', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.742854+09', '2026-12-21 13:58:01.742854+09', '2026-12-21 13:56:01.853702+09', 'ok', NULL, '', '', 0.0973173210004461);
INSERT INTO public.attempts VALUES ('cb5f242189fc4c089c95e7e9c9af6c0b', 'ca34015e1a1d4d7ca9c6c6911b909bb0', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:01.894821+09', '2026-12-21 13:58:01.894821+09', '2026-12-21 13:56:01.973779+09', 'ok', NULL, '', '', 0.06775844799994957);
INSERT INTO public.attempts VALUES ('a11f60dbc8594b7bb40188de19f029ca', '82fc31c747ee4181b58bdf0c6a015072', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:02.099646+09', '2026-12-21 13:58:02.099646+09', '2026-12-21 13:56:02.190405+09', 'incompatible', NULL, 'collapse under own weight', '', 0.07762394000019412);
INSERT INTO public.attempts VALUES ('877f885b70c3456cbe1337ecdec5ad49', '15fca1ae3b7b466dba06cc5ee1c07040', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:02.29294+09', '2026-12-21 13:58:02.29294+09', '2026-12-21 13:56:02.401938+09', 'incompatible', NULL, 'collapse under own weight', '', 0.09514184199997544);
INSERT INTO public.attempts VALUES ('3f116f9497df475f9524a640c41633a2', '9d9b7b651a634966b9e044494ff3371b', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:02.576363+09', '2026-12-21 13:58:02.576363+09', '2026-12-21 13:56:02.680154+09', 'incompatible', NULL, 'collapse under own weight', '', 0.0897247660004723);
INSERT INTO public.attempts VALUES ('088e505c722247beaef0c8c59b08c6a5', 'e303e379bf1446db9b25278076ee8e63', 'b67dfada63b948dfbc4224cfa23654f1', 'reported', '2026-12-21 13:56:02.815898+09', '2026-12-21 13:58:02.815898+09', '2026-12-21 13:56:02.904766+09', 'ok', NULL, '', '', 0.07476759199926164);
INSERT INTO public.attempts VALUES ('ebff53d02a1540499295572e9151a1ab', 'eba3c3147e4b4b76aaef41bc9bbf7e69', 'b67dfada63b948dfbc4224cfa23654f1', 'running', '2026-12-21 13:56:03.035916+09', '2026-12-21 13:58:03.035916+09', NULL, NULL, NULL, '', '', NULL);


INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:54.201075+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:54.393311+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:54.902418+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:55.071408+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:55.22446+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:55.364316+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:55:55.547778+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 8, 7, '{"pf": 0.0026127762212264966, "pf_interval": [0.0001552753914162559, 0.0035755284277253848], "beta": 2.7927904925295106, "beta_interval": [2.689726647751141, 3.6063361602844455], "pf_imputed": 0.0027857208702497605, "p_incompatible": 0.004023922330660333, "p_incompatible_interval": [0.0, 0.5080105985820985], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:55.851314+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 9, 8, '{"pf": 0.001825714359781255, "pf_interval": [0.00025857557305707286, 0.002651415054644265], "beta": 2.9068031737326487, "beta_interval": [2.7880381355187596, 3.4717118295176723], "pf_imputed": 0.0027139018084226334, "p_incompatible": 0.00511821212382527, "p_incompatible_interval": [0.0, 0.3031793081511512], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 33% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0008 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:56.053306+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 10, 9, '{"pf": 0.0014317784006835383, "pf_interval": [0.00034822349268759747, 0.0023764463423569596], "beta": 2.9820174462401066, "beta_interval": [2.8233212105575607, 3.3909740363933376], "pf_imputed": 0.0027984130708664802, "p_incompatible": 0.010085403589271725, "p_incompatible_interval": [0.0007724064916695132, 0.29975628467680493], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:56.27066+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 11, 10, '{"pf": 0.0011066548308492222, "pf_interval": [0.0005964145311293646, 0.0019413455916472515], "beta": 3.0600081531381647, "beta_interval": [2.887538473664868, 3.240589295126662], "pf_imputed": 0.0027043026957013915, "p_incompatible": 0.012466266773488163, "p_incompatible_interval": [0.0006565013116543157, 0.2902356718565942], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 60% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:56.472084+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 12, 11, '{"pf": 0.0012299575597921088, "pf_interval": [0.0008154450568848852, 0.0023899833486243937], "beta": 3.0282291084059425, "beta_interval": [2.821499802308859, 3.150324851926372], "pf_imputed": 0.002734072411724843, "p_incompatible": 0.030730256335986812, "p_incompatible_interval": [0.0013419277612802475, 0.5506216549431089], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0005 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:56.715382+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 13, 12, '{"pf": 0.001259486779155748, "pf_interval": [0.000972868165357461, 0.0017443429100202487], "beta": 3.021052889595953, "beta_interval": [2.921036830885413, 3.098392367058107], "pf_imputed": 0.002804659034940436, "p_incompatible": 0.014311090306170149, "p_incompatible_interval": [0.000624424344417266, 0.31189367218006586], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:56.994221+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 16, 15, '{"pf": 0.0012863212049818193, "pf_interval": [0.0010405312762500614, 0.001548949863341332], "beta": 3.014663814027295, "beta_interval": [2.9578528466917744, 3.0784130413612445], "pf_imputed": 0.0027670323672045107, "p_incompatible": 0.011050779626911266, "p_incompatible_interval": [0.0010534419486429986, 0.06979468730824996], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:57.852745+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 17, 16, '{"pf": 0.001260407541707849, "pf_interval": [0.0010664061258595715, 0.0014931457684580593], "beta": 3.020831609021893, "beta_interval": [2.9691455053490494, 3.0710866789119624], "pf_imputed": 0.0027844308490883145, "p_incompatible": 0.010174603550580818, "p_incompatible_interval": [0.001767897582772992, 0.05779231210913483], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0004 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:58.098047+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.265751+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.425391+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.55764+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 14, 13, '{"pf": 0.001236387984191976, "pf_interval": [0.0010305110452098422, 0.0017035641058375697], "beta": 3.026653056852176, "beta_interval": [2.928398713279054, 3.0812951931450585], "pf_imputed": 0.0027488874005767833, "p_incompatible": 0.007767834047653963, "p_incompatible_interval": [0.0, 0.11418521864508417], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:57.257083+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 15, 14, '{"pf": 0.0012737241222811441, "pf_interval": [0.0010245021240824085, 0.0015048806183537867], "beta": 3.017647750392991, "beta_interval": [2.9667392172834113, 3.083035914590904], "pf_imputed": 0.002763968799637994, "p_incompatible": 0.011432770814498871, "p_incompatible_interval": [0.0024279721259249007, 0.09114658854985751], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:57.54029+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 18, 17, '{"pf": 0.0012950082250575853, "pf_interval": [0.0010940389096920453, 0.001511732953729504], "beta": 3.0126216031109676, "beta_interval": [2.96534201674988, 3.0634404048594766], "pf_imputed": 0.0027754987740962753, "p_incompatible": 0.010148070773350781, "p_incompatible_interval": [0.0029086303976748437, 0.06953089550395702], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:58.355941+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 21, 20, '{"pf": 0.0012810943852883468, "pf_interval": [0.0011171150633955567, 0.0014686430242967846], "beta": 3.015898659962035, "beta_interval": [2.974226048259503, 3.0571894567524325], "pf_imputed": 0.0027790050852641015, "p_incompatible": 0.01039070518037324, "p_incompatible_interval": [0.002604855270293436, 0.04755088275163809], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.5384615384465885, "load": 6.538461538463785}, "influence": {"strength": 0.8320502943385754, "load": -0.5547001962241316}, "beta": 2.773500981135685, "share": 1.0000000000000007}], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 13:55:59.181678+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:00.259926+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.718783+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 8, 7, '{"pf": 0.0026017134208288347, "pf_interval": [0.00020110289725024344, 0.0035167154297450535], "beta": 2.7941628455986076, "beta_interval": [2.6952572383318865, 3.538632222444089], "pf_imputed": 0.002809262188216822, "p_incompatible": 0.00381661224146862, "p_incompatible_interval": [0.00015695662291551098, 0.39527750085084723], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:02.079428+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 10, 9, '{"pf": 0.0014182900074569253, "pf_interval": [0.00019881339974084673, 0.0022961994118725956], "beta": 2.984914064686541, "beta_interval": [2.8343153564757912, 3.541653916768511], "pf_imputed": 0.0027516590278262383, "p_incompatible": 0.009730943181531362, "p_incompatible_interval": [0.00039178116780201865, 0.20884443129558997], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 13:56:02.554628+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 11, 10, '{"pf": 0.0011425565394368167, "pf_interval": [0.000610860922186034, 0.0021131802374425106], "beta": 3.050433460862913, "beta_interval": [2.8607531027049884, 3.2337597443662514], "pf_imputed": 0.0027139209977881714, "p_incompatible": 0.010118017907565757, "p_incompatible_interval": [0.0005009233174245664, 0.23515222084174944], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 58% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 13:56:02.797437+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 19, 18, '{"pf": 0.001254273714559238, "pf_interval": [0.0010621392500220488, 0.001435771194252026], "beta": 3.0223085074169798, "beta_interval": [2.981164776583183, 3.072283524403044], "pf_imputed": 0.0027489705317402307, "p_incompatible": 0.009956070415065948, "p_incompatible_interval": [0.0018582773649283174, 0.06462494691154556], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:58.584728+09');
INSERT INTO public.estimates VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', 20, 19, '{"pf": 0.0012591358054798844, "pf_interval": [0.0010515698753382442, 0.0014933842675379115], "beta": 3.0211372756561192, "beta_interval": [2.969096428453561, 3.0752672967743173], "pf_imputed": 0.00277560099290738, "p_incompatible": 0.010245706537542806, "p_incompatible_interval": [0.0014659402294770229, 0.06592584535991863], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 13:55:58.78901+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.113813+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 13:56:01.878465+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 9, 8, '{"pf": 0.0018584257985504906, "pf_interval": [0.00013642098252082547, 0.0026380682638920076], "beta": 2.901243307785802, "beta_interval": [2.7896726006184114, 3.639807473506589], "pf_imputed": 0.002723289277218847, "p_incompatible": 0.0052804474108363265, "p_incompatible_interval": [0.0, 0.255052173579015], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 32% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 13:56:02.278801+09');
INSERT INTO public.estimates VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', 12, 11, '{"pf": 0.0013050928071788302, "pf_interval": [0.0009513464024337286, 0.0019368277334094119], "beta": 3.010266494715467, "beta_interval": [2.8882713476685558, 3.105015147251297], "pf_imputed": 0.0027295709905426394, "p_incompatible": 0.006335834620965345, "p_incompatible_interval": [0.0007222357169501008, 0.14826080633529315], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 52% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 13:56:03.015013+09');


INSERT INTO public.evaluations VALUES ('45a6f787bde9480d86f6394d9579b85e', '8a89ab6b0d784ee087e83c60c71e17d8', 10, '[-2.5088944874922143, 1.7259741593031839]', '{"strength": 6.236658268761678, "load": 6.725974159303184}', '83d30179aca41f5e41aa303bb69e8be2', NULL, 'finished', '2026-12-21 13:55:56.27066+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:56.363365+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:57.279186+09');
INSERT INTO public.evaluations VALUES ('b5e948955bb04becbb5e9b064a85c55c', '8a89ab6b0d784ee087e83c60c71e17d8', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 13:55:54.201075+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 13:55:54.356199+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:55.282093+09');
INSERT INTO public.evaluations VALUES ('17f9cf467da24c1ca42be66537564da4', '8a89ab6b0d784ee087e83c60c71e17d8', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 13:55:55.364316+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 13:55:55.517196+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:56.375562+09');
INSERT INTO public.evaluations VALUES ('bd9155a3542545f89875a8f96f5b650e', '8a89ab6b0d784ee087e83c60c71e17d8', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 13:55:54.393311+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 13:55:54.878378+09', 3, 3, 1, 0, false, '2026-12-21 13:55:54.758123+09', 'b71af58fc5a54ff7b48c07a0591c9555', 1, '2026-12-21 13:55:55.781936+09');
INSERT INTO public.evaluations VALUES ('ca7e6eafca2846e89ec101f1d1d83e06', '8a89ab6b0d784ee087e83c60c71e17d8', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 13:55:54.902418+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 13:55:55.039878+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:55.911877+09');
INSERT INTO public.evaluations VALUES ('483887e06b5b41c4aa915f005df29d3e', '8a89ab6b0d784ee087e83c60c71e17d8', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 13:55:55.071408+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-21 13:55:55.195157+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:56.087545+09');
INSERT INTO public.evaluations VALUES ('8c2ca47439d349e196b138172474c0bd', '8a89ab6b0d784ee087e83c60c71e17d8', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 13:55:55.22446+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:55.33163+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:56.241228+09');
INSERT INTO public.evaluations VALUES ('ab8dba419d6747f9b8d4f5a8c6634c10', '8a89ab6b0d784ee087e83c60c71e17d8', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 13:55:55.547778+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 13:55:55.703988+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:56.561087+09');
INSERT INTO public.evaluations VALUES ('57b475cf33534a4885e8dc5998da45bc', '8a89ab6b0d784ee087e83c60c71e17d8', 8, '[-3.3035289965458756, 0.9588030600167861]', '{"strength": 5.044706505181186, "load": 5.958803060016786}', '79f7f5513467e4a654e6af06f1ca3e91', NULL, 'finished', '2026-12-21 13:55:55.851314+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:55.951357+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:56.863108+09');
INSERT INTO public.evaluations VALUES ('5aac65b0b200454690f6c20e8eabc9f1', '8a89ab6b0d784ee087e83c60c71e17d8', 9, '[-2.7890109741248783, 1.5960682360888634]', '{"strength": 5.816483538812682, "load": 6.596068236088864}', 'a3185d45ef88cfd85c24823ed237d50b', NULL, 'finished', '2026-12-21 13:55:56.053306+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:56.16865+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:57.064413+09');
INSERT INTO public.evaluations VALUES ('04bebf440fbf4c6dba6d0738f5e608b3', '8a89ab6b0d784ee087e83c60c71e17d8', 11, '[-2.4132057268152565, 2.001858624097478]', '{"strength": 6.380191409777115, "load": 7.001858624097478}', '7e7c79d479ce5789419963a8a9dde70d', NULL, 'finished', '2026-12-21 13:55:56.472084+09', 'ok', '{"margin": -0.6216672143203628}', '', '2026-12-21 13:55:56.59282+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:57.485732+09');
INSERT INTO public.evaluations VALUES ('c604447405584f45ad7132ca39d3b8eb', '8a89ab6b0d784ee087e83c60c71e17d8', 12, '[-2.607966887096036, 2.058881941852505]', '{"strength": 6.0880496693559465, "load": 7.058881941852505}', '1bb0bdef24cc4d5a31b3dcdb66a033c3', NULL, 'finished', '2026-12-21 13:55:56.715382+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:56.846067+09', 13, 13, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:57.728607+09');
INSERT INTO public.evaluations VALUES ('993564c0328841c79b5e26f19c29b0fe', '8a89ab6b0d784ee087e83c60c71e17d8', 13, '[-2.439679388475822, 1.6372535387782623]', '{"strength": 6.340480917286267, "load": 6.637253538778262}', 'e324974de940983c1d325290e3e72bb9', NULL, 'finished', '2026-12-21 13:55:56.994221+09', 'ok', '{"margin": -0.29677262149199546}', '', '2026-12-21 13:55:57.124871+09', 14, 14, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:58.010339+09');
INSERT INTO public.evaluations VALUES ('e6d2139f08054ff3aec3b2ce09a67c41', '8a89ab6b0d784ee087e83c60c71e17d8', 14, '[-2.517924620968004, 1.2852195058744038]', '{"strength": 6.223113068547994, "load": 6.285219505874403}', '5573fc30059f82b2a9c7b931eb7208f0', NULL, 'finished', '2026-12-21 13:55:57.257083+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:55:57.404467+09', 15, 15, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:58.270195+09');
INSERT INTO public.evaluations VALUES ('d6d06b67f36b4d818e6d8c62cd48e0b9', '8a89ab6b0d784ee087e83c60c71e17d8', 16, '[-0.6077819782197383, -4.128579583917569]', '{"strength": 9.088327032670392, "load": 0.8714204160824313}', 'b9ce88b09c83f97f5d43942a8e982ec4', NULL, 'finished', '2026-12-21 13:55:57.852745+09', 'ok', '{"margin": 8.216906616587961}', '', '2026-12-21 13:55:57.977827+09', 17, 17, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:58.86623+09');
INSERT INTO public.evaluations VALUES ('93ddba2462ce4125a9ccff931c41f509', '8a89ab6b0d784ee087e83c60c71e17d8', 15, '[-1.4710233820857839, 3.908030518600321]', '{"strength": 7.793464926871325, "load": 8.908030518600322}', '59deb9e87dd3f1f34ca90936f282a7d3', NULL, 'finished', '2026-12-21 13:55:57.54029+09', 'ok', '{"margin": -1.1145655917289972}', '', '2026-12-21 13:55:57.692347+09', 16, 16, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:58.560682+09');
INSERT INTO public.evaluations VALUES ('026b21ba84a64f3f918dad2fba4a6075', '8a89ab6b0d784ee087e83c60c71e17d8', 17, '[4.174885163961866, 0.1746045267593293]', '{"strength": 16.262327745942798, "load": 5.174604526759329}', '2e64455f0aaa8dbe3ff47dc439c3e045', NULL, 'finished', '2026-12-21 13:55:58.098047+09', 'ok', '{"margin": 11.08772321918347}', '', '2026-12-21 13:55:58.208914+09', 18, 18, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:59.113167+09');
INSERT INTO public.evaluations VALUES ('f2580ef6912448e3820abd074204ef0a', '8a89ab6b0d784ee087e83c60c71e17d8', 18, '[2.7071434537625647, 3.173462765104632]', '{"strength": 14.060715180643847, "load": 8.173462765104633}', 'd02f388a68944fd9e32b53486c6f9fbf', NULL, 'finished', '2026-12-21 13:55:58.355941+09', 'ok', '{"margin": 5.887252415539214}', '', '2026-12-21 13:55:58.476013+09', 19, 19, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:59.375318+09');
INSERT INTO public.evaluations VALUES ('936929d08be04a5587eb9e716ebbc8a2', '8a89ab6b0d784ee087e83c60c71e17d8', 19, '[-1.399580628720054, 3.0185818121106553]', '{"strength": 7.90062905691992, "load": 8.018581812110655}', '74e0d519847e82a405621edb56efcc2a', NULL, 'finished', '2026-12-21 13:55:58.584728+09', 'ok', '{"margin": -0.11795275519073556}', '', '2026-12-21 13:55:58.688629+09', 20, 20, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:59.595355+09');
INSERT INTO public.evaluations VALUES ('0a85342a29834f81a7c6f70fca1d5408', '8a89ab6b0d784ee087e83c60c71e17d8', 20, '[-1.7493935800343046, 2.4444475492940523]', '{"strength": 7.375909629948542, "load": 7.444447549294052}', 'c2f81a34a9575052672fdeb515d8cf57', NULL, 'finished', '2026-12-21 13:55:58.78901+09', 'ok', '{"margin": -0.06853791934551001}', '', '2026-12-21 13:55:58.901054+09', 21, 21, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:55:59.808999+09');
INSERT INTO public.evaluations VALUES ('42aa52ed8c0643a1bfb28fd25c938754', '94c7a29ec00647eebc1cbdf93e9d400a', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 13:56:00.259926+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 13:56:01.083359+09', 2, 2, 0, 0, false, NULL, NULL, 0, '2026-12-21 13:56:00.259926+09');
INSERT INTO public.evaluations VALUES ('7bb194c88d9149358101d733cb3821c3', '94c7a29ec00647eebc1cbdf93e9d400a', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 13:56:01.113813+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 13:56:01.23465+09', 3, 3, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.125252+09');
INSERT INTO public.evaluations VALUES ('e82d71e6e4a74584b6317c6256139069', '94c7a29ec00647eebc1cbdf93e9d400a', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 13:56:01.265751+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 13:56:01.396129+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.276348+09');
INSERT INTO public.evaluations VALUES ('6d8e2d4e99ca451085ada21ba0562de5', '94c7a29ec00647eebc1cbdf93e9d400a', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 13:56:01.55764+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:56:01.68847+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.566763+09');
INSERT INTO public.evaluations VALUES ('ca34015e1a1d4d7ca9c6c6911b909bb0', '94c7a29ec00647eebc1cbdf93e9d400a', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 13:56:01.878465+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 13:56:01.973779+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.889444+09');
INSERT INTO public.evaluations VALUES ('15fca1ae3b7b466dba06cc5ee1c07040', '94c7a29ec00647eebc1cbdf93e9d400a', 9, '[-2.8151178816427764, 1.4094629762768864]', '{"strength": 5.777323177535836, "load": 6.409462976276886}', '4aa8be4a72d08e78e55e439b7f09668a', NULL, 'finished', '2026-12-21 13:56:02.278801+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:56:02.401938+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:03.287038+09');
INSERT INTO public.evaluations VALUES ('eba3c3147e4b4b76aaef41bc9bbf7e69', '94c7a29ec00647eebc1cbdf93e9d400a', 12, '[-2.5186076607273513, 1.5657242227848958]', '{"strength": 6.222088508908973, "load": 6.565724222784896}', 'cd1d5fc3259f5e9a0d27bc9aaa14ab6e', NULL, 'running', '2026-12-21 13:56:03.015013+09', NULL, '{}', '', NULL, NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:04.028226+09');
INSERT INTO public.evaluations VALUES ('a166a99296024feb9e8c2ed259d54bbd', '94c7a29ec00647eebc1cbdf93e9d400a', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 13:56:01.425391+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-21 13:56:01.532086+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.434511+09');
INSERT INTO public.evaluations VALUES ('6305c96fa1874cb68ffc4f675aacda46', '94c7a29ec00647eebc1cbdf93e9d400a', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 13:56:01.718783+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 13:56:01.853702+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:02.730955+09');
INSERT INTO public.evaluations VALUES ('82fc31c747ee4181b58bdf0c6a015072', '94c7a29ec00647eebc1cbdf93e9d400a', 8, '[-3.432260579663321, 0.9573782937630069]', '{"strength": 4.851609130505017, "load": 5.957378293763007}', '069ac81bb2060949bb805bf0ba25571d', NULL, 'finished', '2026-12-21 13:56:02.079428+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:56:02.190405+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:03.092645+09');
INSERT INTO public.evaluations VALUES ('9d9b7b651a634966b9e044494ff3371b', '94c7a29ec00647eebc1cbdf93e9d400a', 10, '[-2.5826632545859103, 1.8388079728128175]', '{"strength": 6.1260051181211335, "load": 6.838807972812818}', 'b2e0f6cabe5c9ef1a2308258525dd7fa', NULL, 'finished', '2026-12-21 13:56:02.554628+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 13:56:02.680154+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:03.570207+09');
INSERT INTO public.evaluations VALUES ('e303e379bf1446db9b25278076ee8e63', '94c7a29ec00647eebc1cbdf93e9d400a', 11, '[-2.4276444734732996, 1.76131992071641]', '{"strength": 6.358533289790051, "load": 6.76131992071641}', '6a5b5cbee500824f14b87ca6567cf9c0', NULL, 'finished', '2026-12-21 13:56:02.797437+09', 'ok', '{"margin": -0.402786630926359}', '', '2026-12-21 13:56:02.904766+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 13:56:03.810179+09');


INSERT INTO public.offers VALUES ('b71af58fc5a54ff7b48c07a0591c9555', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', NULL, '2026-12-21 13:55:58.815543+09', 0, 0, NULL, NULL, '');
INSERT INTO public.offers VALUES ('b67dfada63b948dfbc4224cfa23654f1', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', NULL, '2026-12-21 13:56:02.815898+09', 0, 0, NULL, NULL, '');


INSERT INTO public.studies VALUES ('8a89ab6b0d784ee087e83c60c71e17d8', '0fd5692b28e4471787a4c1aeb07f72ad', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', 500, 'converged', NULL, '2026-12-21 13:55:52.647216+09', NULL, '8a89ab6b0d784ee087e83c60c71e17d8', false, NULL, NULL, NULL, 21, 21, 1, true, 21, '{"steps": 21, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.971297867061023, 0.09951278525121254, -12.386549625422115, 4.239113534152417, 4.360737522575678], "behind": 0.0, "fitted": 13}, "difference/normal/matern_52": {"theta": [-5.492984197819152, 0.10045503043918247, -12.386549625422115, 4.4363052253858735, 4.559143127716378], "behind": 1.502804811194963, "fitted": 13}, "difference/normal/matern_32": {"theta": [-7.05973849454832, 0.10448085187675327, -12.372600418585103, 4.235175656757081, 4.3551398796941125], "behind": 3.88171700743149, "fitted": 13}}, "errors": [6.473071163736647e-06, 2.648123221047147e-06, 1.8910765954871e-05, 2.0740279829514142e-05, 1.0752443256451393e-05, 1.3742324570856096e-06, -9.98666623733549e-07, -1.924549353934659e-06], "alarms": [], "seen": 13}], "centres": [[-1.9743172761693926, 2.3099616294536376], [0.11610021979644378, -1.6361114228485492], [-2.410229565563791, 1.9859160365324524], [-1.5575857176774903, 3.120024981978846], [-1.1407741489219134, 0.5134526767640714], [1.8407618229516527, 0.021730016403245143], [-0.12671971490794423, -0.17695461631108467], [-3.1295308066437775, 0.5748141979297287], [-1.601641541178241, -1.0422779468514447], [0.3168010940064153, 0.7992858138770005], [-2.644190390877554, 1.3806513677548542], [-2.3338183219950195, 2.827362669969844]], "challenges": {"pf": 0.0012737241222811441, "reach": 4.175716983340058, "probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]], "checks": [[-1.399580628720054, 3.0185818121106553], [-1.7493935800343046, 2.4444475492940523]], "leads": [], "all_probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]]}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.26811110800008464, 0.0814840160330903, '2026-12-21 13:55:58.815543+09', 42, NULL);
INSERT INTO public.studies VALUES ('94c7a29ec00647eebc1cbdf93e9d400a', '19f06481377449f9b28c62e3d1acc172', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', 500, 'running', NULL, '2026-12-21 13:56:00.227767+09', NULL, '94c7a29ec00647eebc1cbdf93e9d400a', false, NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.809900713574033, 0.20558441675491768, -11.657380790405094, 4.180506775520359, 4.282515579663005], "behind": 0.0, "fitted": 7}, "difference/normal/matern_52": {"theta": [-5.306984472206051, 0.2090294489507516, -11.617872791266315, 4.380756203497275, 4.482010225963028], "behind": 1.4662940111665819, "fitted": 7}, "difference/normal/matern_32": {"theta": [-6.6901355163067295, 0.2107913675162345, -11.521125313708232, 4.152530064148896, 4.248501680044008], "behind": 3.6188930559251418, "fitted": 7}}, "errors": [-2.699936677350727e-06], "alarms": [], "seen": 7}], "centres": [[-1.9492151022721902, 2.606337350543632], [1.669570754738749, 0.35890843903591696], [-3.5624788193705, -0.077535413354955], [-1.4904699662137537, 3.331185024758507], [-2.482070273545999, 1.6834371218559991], [-2.310826059347674, 2.2134913907146943], [-0.10093609265321193, -1.4374908939630273], [-1.185093437647191, 0.6168739095763566], [-1.6689522258749776, -1.0732333476487055], [1.5644929916814647, -1.5754666808201], [-2.9883769156121884, 0.901403632320307], [0.2594452152569945, -0.022678383691304607]], "challenges": {"pf": 0.0, "reach": 0.0, "probes": [], "checks": [], "leads": [], "all_probes": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.10046540599978471, 0.083890430750855, '2026-12-21 13:56:03.035916+09', 24, NULL);


INSERT INTO public.tokens VALUES ('f73a0eea817142348a822a291e06dd1f', '2b1a440ddfae3b2883c387f2a5beb832ad5397b2944cb83b06de68527b2a3a83', 'engineer', '', '2026-12-21 13:55:48.241987+09', NULL);
INSERT INTO public.tokens VALUES ('74c7a7585010428d9bc7277816890f79', '3013e4944cf3cf4f38448483685c7de04ead6d52ed3e74bf68d60234a8b6ab51', 'worker', '', '2026-12-21 13:55:49.375575+09', NULL);


INSERT INTO public.workers VALUES ('b71af58fc5a54ff7b48c07a0591c9555', 'worker-1', 1, true, NULL, '2026-12-21 13:55:53.359386+09', '2026-12-21 13:55:59.82651+09', '2026-12-21 13:57:59.82651+09');
INSERT INTO public.workers VALUES ('b67dfada63b948dfbc4224cfa23654f1', 'worker-1', 1, false, NULL, '2026-12-21 13:56:00.964816+09', '2026-12-21 13:56:00.964816+09', '2026-12-21 13:58:00.964816+09');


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
